"""The findings that are not settled, and that could move the headline."""

from duckdb import DuckDBPyConnection

KINDS = ("likely_copy", "ends_early", "unused_factor")  # the gravest first
OF_MODELS = ("chains_disagree", "too_few_nodes")

_FIRST_OF_EACH = """
    select min(concat_ws(': ', file, entity_id, date, detail)), count(*)
    from data_issues
    where list_contains($1, kind)
    group by kind
    order by list_position($1, kind)
"""


def open_doubts(
    connection: DuckDBPyConnection, kinds: tuple[str, ...] = KINDS + OF_MODELS
) -> list[tuple[str, int]]:
    """The first of each kind, and how many there are."""
    return connection.execute(_FIRST_OF_EACH, [list(kinds)]).fetchall()
