"""One line for each kind of thing that a build doubts or left out, the gravest first."""

from duckdb import DuckDBPyConnection

from tailhouse.store.doubts import open_doubts

SHOWN_IDS = 3

UNRANKED = """
    select format('{} ({})', entity_id, last_date) from unranked
    where last_date < (select last_date from rankings where is_headline and sample is not null)
    order by last_date desc, entity_id
"""

LEFT_OUT = """
    select subject, count(distinct detail),
        first(detail order by not contains(detail, 'Lower window'), detail),
        coalesce(list(distinct entity_id order by entity_id) filter (entity_id is not null), [])
    from data_issues
    where kind = 'left_out'
    group by subject
    order by subject != 'VaR and CoVaR', lower(subject)
"""


def remarks(connection: DuckDBPyConnection) -> list[str]:
    said = [
        f"Warning: {first}" + (f" ({count - 1} more like it)" if count > 1 else "")
        for first, count in open_doubts(connection)
    ]
    if ended := [name for (name,) in connection.execute(UNRANKED).fetchall()]:
        said.append(f"Not ranked, since their quotes end earlier: {_some_of(ended)}.")
    # With a forecast to read, a list of causes can wait. Without one, they are the news.
    has_forecast = bool(connection.execute("from rankings where sample = 'forecast'").fetchall())
    for subject, causes, first, ids in connection.execute(LEFT_OUT).fetchall():
        line = f"Left out of {subject}"
        if has_forecast and ids:
            said.append(f"{line}: some figures of {_some_of(ids)}.")
        else:
            more = f" And {causes - 1} more in data_issues." if causes > 1 else ""
            said.append(f"{line}{f', for {_some_of(ids)}' if ids else ''}: {first}{more}")
    return [" ".join(line.split()) for line in said]


def _some_of(ids: list[str]) -> str:
    more = f" and {len(ids) - SHOWN_IDS} more" if len(ids) > SHOWN_IDS else ""
    return ", ".join(ids[:SHOWN_IDS]) + more
