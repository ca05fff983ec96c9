"""The ranking that a build prints: the headline, or the best that a study without one has."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from duckdb import DuckDBPyConnection

from tailhouse.registry import SCORES
from tailhouse.store.trust import Evidence

HEADLINE = """
    select rank, tier, entity_id as id,
        format('{:.2f}%', 100 * contribution) as ΔCoVaR,
        format('{:+.2f}%', 100 * change) as "in a month",
        format('{:.2f}%', 100 * exposure) as exposure,
        format('{:,.0f}', dollar_contribution) as "× cap",
        format('{:,.0f}', srisk) as SRISK,
        nullif(name, entity_id) as name
    from headline
    order by rank
"""

FORMATTED_NUMBERS = ("ΔCoVaR", "in a month", "exposure", "× cap", "SRISK", "intensity", "own_share")

SCORED = """
    select rank, entity_id as id, nullif(name, entity_id) as name, value
    from entity_scores
    inner join entities using (entity_id)
    where measure = ? and method = ? and sample = ? and level is not distinct from ? and date = ?
    order by rank, entity_id
"""

# For a study with no returns to rank by.
OTHER_RANKINGS = {
    "The highest default intensities, by CDS": """
        select entity_id, name, date, round(spread_bp, 1) as spread_bp,
            format('{:.2f}%', 100 * intensity) as intensity,
            format('{:.0f}%', 100 * idiosyncratic / cds.intensity) as own_share
        from cds_ranks
        inner join cds_intensities as cds using (entity_id, date)
        inner join entities using (entity_id)
        qualify date = max(date) over ()
        order by rank, entity_id
    """,
    "The strongest senders in each network": """
        select network, entity_id, out_strength, in_strength, debtrank
        from network_nodes
        where date is null
        qualify rank() over (partition by network, level order by out_strength desc) <= 3
        order by network, out_strength desc, entity_id
    """,
}


class TopRanks(NamedTuple):
    title: str
    columns: Sequence[str] = ()
    rows: Sequence[Sequence[Any]] = ()
    trust: str = ""


def top_ranks(connection: DuckDBPyConnection) -> TopRanks:
    chosen = connection.execute("""
        select measure, method, sample, level, last_date from rankings
        where is_headline and sample is not null
    """).fetchall()
    if chosen:
        [(score, method, sample, level, date)] = chosen
        trust = Evidence.of_headline(connection).in_words
        how = ", ".join([method, sample, *([] if level is None else [f"level {level:g}"])])
        if (headline := _filled(connection, HEADLINE))[1]:
            end = f"the forecast for {date}" if sample == "forecast" else date
            title = f"Mean ΔCoVaR of {_system(connection)} in the quarter to {end} ({how})"
            return TopRanks(title, *headline, trust)
        title = f"Ranking by {SCORES[score].title} for {date} ({how})"
        return TopRanks(title, *_filled(connection, SCORED, *chosen[0]), trust)
    for title, query in OTHER_RANKINGS.items():
        if (other := _filled(connection, query))[1]:
            return TopRanks(title, *other)
    return TopRanks("There is no ranking: no institution has enough data for one.")


def _system(connection: DuckDBPyConnection) -> str:
    latest = "select settings->>'system' from builds order by built_at desc limit 1"
    return connection.execute(latest).fetchall()[0][0] or "the firms' portfolio"


def _filled(
    connection: DuckDBPyConnection, query: str, *parameters: Any
) -> tuple[list[str], list[list[Any]]]:
    """The columns that hold anything, and their rows."""
    rows = connection.execute(query, parameters).fetchall()
    names = [column[0] for column in connection.description]
    kept = [i for i in range(len(names)) if any(row[i] is not None for row in rows)]
    return [names[i] for i in kept], [["" if r[i] is None else r[i] for i in kept] for r in rows]
