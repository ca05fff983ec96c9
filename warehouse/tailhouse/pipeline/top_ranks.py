"""The ranking that a build prints: the headline, or the best that a study without one has."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from duckdb import DuckDBPyConnection

from tailhouse.registry import SCORES
from tailhouse.store.lists import (
    BASES,
    FORESIGHT,
    crisis_in_words,
    foresight_in_words,
    what_would_add,
)
from tailhouse.store.trust import Evidence
from tailhouse.text.hints import listed
from tailhouse.text.money import Money

HEADLINE = """
    select rank, tier, entity_id as id,
        format('{:.1f}%', 100 * loss_share) as "loss share",
        format('{:.2f}%', 100 * contribution) as ΔCoVaR,
        nullif(name, entity_id) as name
    from headline
    where rank is not null
    order by rank
"""
FRAGILE = """
    select entity_id, case when fragility_by = 'exposure' then exposure else capital_left end
    from headline
    where fragility_rank <= 5
    order by fragility_rank
"""
WHOLE = """
    select ranked_by, fragility_by, date, method,
        list(entity_id order by rank) filter (is_high_on_both),
        list(entity_id order by entity_id) filter (rank is null or fragility_rank is null),
        sum(srisk) filter (srisk > 0)
    from headline
    group by all
"""

FORMATTED_NUMBERS = ("ΔCoVaR", "loss share", "intensity", "own_share")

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
    below: Sequence[str] = ()  # paragraphs


def top_ranks(connection: DuckDBPyConnection, settings: Mapping[str, Any]) -> TopRanks:
    chosen = connection.execute("""
        select measure, method, sample, level, last_date from rankings
        where is_headline and sample is not null
    """).fetchall()
    if chosen:
        [(score, method, sample, level, date)] = chosen
        trust = Evidence.of_headline(connection).in_words
        if (headline := _filled(connection, HEADLINE))[1]:
            return _both_lists(connection, settings, TopRanks("", *headline, [trust]))
        how = ", ".join([method, sample, *([] if level is None else [f"level {level:g}"])])
        title = f"Ranking by {SCORES[score].title} for {date} ({how})"
        return TopRanks(title, *_filled(connection, SCORED, *chosen[0]), [trust])
    for title, query in OTHER_RANKINGS.items():
        if (other := _filled(connection, query))[1]:
            return TopRanks(title, *other)
    return TopRanks("There is no ranking: no institution has enough data for one.")


def _both_lists(
    connection: DuckDBPyConnection, settings: Mapping[str, Any], table: TopRanks
) -> TopRanks:
    [row] = connection.execute(WHOLE).fetchall()
    ranked_by, fragility_by, date, method, on_both, unranked, srisk = row
    firms = ", ".join(
        f"{name} {figure:.1%}" for name, figure in connection.execute(FRAGILE).fetchall()
    )
    system = settings["system"] or "their portfolio"
    after = (
        f"after {crisis_in_words(settings)}" if fragility_by == "capital_left" else f"to {system}"
    )
    said = [f"Most fragile, by {BASES[fragility_by].words} {after}: {firms or 'unknown'}."]
    if srisk:
        money = Money.of(settings)
        unit = "" if money.amounts_in else f", {money.unit}"
        said.append(f"All would lack {money.text(srisk)} (SRISK{unit}).")
    if on_both:
        said.append(f"High on both lists: {listed(on_both)}.")
    if unranked:
        said.append(f"Missing from a list, for want of its figure: {listed(unranked)}.")
    said.append(what_would_add(ranked_by, fragility_by))
    measures = [BASES[column].tested_as for column in (ranked_by, fragility_by)]
    tests = connection.execute(FORESIGHT, {"measures": measures, "method": method, "date": date})
    trust = f"{foresight_in_words(tests.fetchall())} For ΔCoVaR, {table.below[0]}"
    title = f"Who matters most to {system} on {date}, by {BASES[ranked_by].words}"
    return table._replace(title=title, below=[" ".join(said).strip(), trust])


def _filled(
    connection: DuckDBPyConnection, query: str, *parameters: Any
) -> tuple[list[str], list[list[Any]]]:
    """The columns that hold anything, and their rows."""
    rows = connection.execute(query, parameters).fetchall()
    names = [column[0] for column in connection.description]
    kept = [i for i in range(len(names)) if any(row[i] is not None for row in rows)]
    return [names[i] for i in kept], [["" if r[i] is None else r[i] for i in kept] for r in rows]
