"""What a build ends with: the latest ranking, what was left out, and which method did best."""

import json
import shlex
from pathlib import Path
from typing import Any

from duckdb import DuckDBPyConnection
from rich.console import Console

from tailhouse.pipeline.verdicts import print_verdicts
from tailhouse.store.opening import connect
from tailhouse.text.console import plain, print_table

SHOWN_RANKS = 10
SHOWN_REASONS = 8
SHOWN_IDS = 4

# The best ranking that a study has: by ΔCoVaR before VaR, and out of sample before in it.
HEADLINE = """
    select measure, method, sample, max(date)
    from entity_scores
    where level = $level and (measure, method) in (('delta_covar', 'qr'), ('var', 'historical'))
    group by measure, method, sample
    order by measure, list_position(['forecast', 'rolling', 'full'], sample)
    limit 1
"""

RANKING = """
    select scores.rank, entity_id, entities.name, format('{:.2f}%', 100 * scores.value)
    from entity_scores as scores
    inner join entities using (entity_id)
    where measure = $measure and method = $method and sample = $sample
        and level = $level and date = $date
    order by scores.rank, entity_id
"""

ENDED = """
    select format('{} ({})', entity_id, max(date))
    from returns
    where entity_id in (select entity_id from entities where kind = 'institution')
    group by entity_id
    having max(date) < (select max(date) from returns where date <= $date)
    order by max(date) desc, entity_id
"""

FAILS = """
    from scoreboard
    where measure = replace($measure, 'delta_', '') and method = $method and level = $level
        and not passes
"""

# For a study with no returns to rank by.
OTHER_RANKINGS = {
    "The highest default intensities, by CDS": """
        select entity_id, name, date, round(spread_bp, 1) as spread_bp,
            format('{:.2f}%', 100 * intensity) as intensity,
            format('{:.0f}%', 100 * idiosyncratic / cds.intensity) as own_share
        from cds_intensities as cds
        inner join entities using (entity_id)
        where kind = 'institution'
        qualify date = max(date) over ()
        order by cds.intensity desc, entity_id
    """,
    "The strongest senders in each network": """
        select network, entity_id, out_strength, in_strength, debtrank
        from network_nodes
        where date is null
        qualify rank() over (partition by network, level order by out_strength desc) <= 3
        order by network, out_strength desc, entity_id
    """,
}

WARNINGS = """
    select concat_ws(': ', file, entity_id, date, detail)
    from data_issues
    where kind in (
        'likely_index', 'likely_copy', 'ends_early', 'suspect_units', 'spike', 'likely_split',
        'chains_disagree', 'too_few_nodes'
    )
    order by kind not in ('likely_index', 'likely_copy', 'ends_early'), 1
"""

LEFT_OUT = """
    select detail, list(entity_id order by entity_id) filter (entity_id is not null)
    from data_issues
    where kind = 'left_out'
    group by detail
    order by detail
"""

MEASURE_TITLES = {
    "delta_covar": (
        "ΔCoVaR",
        "how far the system's tail falls when the institution is in distress",
    ),
    "var": ("VaR", "the institution's own tail return"),
}


def print_summary(warehouse: Path, console: Console) -> None:
    with connect(warehouse) as connection:
        latest = "select settings from builds order by built_at desc limit 1"
        settings = json.loads(connection.execute(latest).fetchall()[0][0])
        console.print(plain(f"Built {settings['name']}: {warehouse}"), style="bold")
        _print_ranking(connection, settings["levels"][0], console)
        _print_warnings(connection, console)
        _print_left_out(connection, console)
        _print_findings(connection, console)
        _print_next_steps(warehouse, console)
        print_verdicts(connection, settings["levels"], console)


def _print_ranking(connection: DuckDBPyConnection, level: float, console: Console) -> None:
    headline = connection.execute(HEADLINE, {"level": level}).fetchall()
    if not headline:
        _print_other_ranking(connection, console)
        return
    key: dict[str, Any] = dict(zip(["measure", "method", "sample", "date"], *headline, strict=True))
    rows = connection.execute(RANKING, {**key, "level": level}).fetchall()
    title, meaning = MEASURE_TITLES[key["measure"]]
    console.print(f"\nRanking by {title} for {key['date']}", style="bold", end=" ")
    console.print(f"({key['method']}, {key['sample']}, level {level:g})\n{title} is {meaning}.\n")
    print_table(console, ["rank", "entity_id", "name", title], rows[:SHOWN_RANKS])
    if len(rows) > SHOWN_RANKS:
        console.print(f" and {len(rows) - SHOWN_RANKS} more in entity_scores")
    if ended := [name for (name,) in connection.execute(ENDED, {"date": key["date"]}).fetchall()]:
        console.print(plain(f"\nNot ranked, since their quotes end earlier: {_some_of(ended)}."))
    scored = {"measure": key["measure"], "method": key["method"], "level": level}
    if connection.execute(FAILS, scored).fetchall():
        console.print(
            f"\n{key['method']} fails its backtests here. The last lines name the method that did "
            "best; the app can rank by it."
        )


def _print_other_ranking(connection: DuckDBPyConnection, console: Console) -> None:
    for title, query in OTHER_RANKINGS.items():
        ranking = connection.sql(query)
        if rows := ranking.limit(SHOWN_RANKS).fetchall():
            console.print(f"\n{title}\n", style="bold")
            print_table(console, ranking.columns, rows)
            return
    console.print("\nThere is no ranking: no institution has enough data for one.")


def _print_warnings(connection: DuckDBPyConnection, console: Console) -> None:
    warnings = connection.execute(WARNINGS).fetchall()
    if warnings:
        console.print("\nWarnings", style="bold yellow")
    for (warning,) in warnings[:SHOWN_REASONS]:
        console.print(plain(f"- {warning}"))
    if len(warnings) > SHOWN_REASONS:
        console.print(f"- and {len(warnings) - SHOWN_REASONS} more in data_issues")


def _print_left_out(connection: DuckDBPyConnection, console: Console) -> None:
    reasons = connection.execute(LEFT_OUT).fetchall()
    if reasons:
        console.print("\nLeft out", style="bold")
    for detail, ids in reasons[:SHOWN_REASONS]:
        who = f" ({_some_of(ids)})" if ids else ""
        console.print(plain(f"- {detail}{who}"))
    if len(reasons) > SHOWN_REASONS:
        console.print(f"- and {len(reasons) - SHOWN_REASONS} more in data_issues")


def _some_of(ids: list[str]) -> str:
    more = f" and {len(ids) - SHOWN_IDS} more" if len(ids) > SHOWN_IDS else ""
    return ", ".join(ids[:SHOWN_IDS]) + more


def _print_findings(connection: DuckDBPyConnection, console: Console) -> None:
    query = (
        "select kind, count(*) from data_issues where kind != 'left_out' group by all order by 1"
    )
    if counts := connection.execute(query).fetchall():
        console.print("\nIn data_issues:", style="bold", end=" ")
        console.print(", ".join(f"{count:,} {kind}" for kind, count in counts))


def _print_next_steps(warehouse: Path, console: Console) -> None:
    here = Path.cwd()
    path = warehouse.relative_to(here) if warehouse.is_relative_to(here) else warehouse
    console.print("\nTry next", style="bold")
    console.print(plain(f"  tailhouse app {shlex.quote(str(path))}"), soft_wrap=True)
    for query in (
        "show tables",
        "select measure, level, method, hit_rate, tick_loss, passes from scoreboard",
        "from data_issues",
    ):
        console.print(plain(f'  tailhouse sql {shlex.quote(str(path))} "{query}"'), soft_wrap=True)
