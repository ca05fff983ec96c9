"""What a build ends with: the latest ranking, what was left out, and which method did best."""

import json
import shlex
from pathlib import Path

from duckdb import DuckDBPyConnection
from rich.console import Console

from tailhouse.pipeline.verdicts import print_verdicts
from tailhouse.registry import SCORES
from tailhouse.store.opening import connect
from tailhouse.text.console import plain, print_table

SHOWN_RANKS = 10
SHOWN_REASONS = 8
SHOWN_IDS = 4

HEADLINE = """
    select measure, method, sample, level, last_date, verdict
    from rankings
    where is_headline and sample is not null
"""

RANKING = """
    select rank, entity_id, name, value
    from entity_scores
    inner join entities using (entity_id)
    where measure = ? and method = ? and sample = ? and level = ? and date = ?
    order by rank, entity_id
"""

UNRANKED = """
    select format('{} ({})', entity_id, last_date) from unranked where last_date < ?
    order by last_date desc, entity_id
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


def print_summary(warehouse: Path, console: Console) -> None:
    with connect(warehouse) as connection:
        latest = "select settings from builds order by built_at desc limit 1"
        settings = json.loads(connection.execute(latest).fetchall()[0][0])
        console.print(plain(f"Built {settings['name']}: {warehouse}"), style="bold")
        _print_ranking(connection, console)
        warnings = [warning for (warning,) in connection.execute(WARNINGS).fetchall()]
        _print_reasons("Warnings", "bold yellow", warnings, console)
        left_out = connection.execute(LEFT_OUT).fetchall()
        reasons = [f"{detail} ({_some_of(ids)})" if ids else detail for detail, ids in left_out]
        _print_reasons("Left out", "bold", reasons, console)
        _print_findings(connection, console)
        _print_next_steps(warehouse, console)
        print_verdicts(connection, settings["levels"], console)


def _print_ranking(connection: DuckDBPyConnection, console: Console) -> None:
    if not (headline := connection.execute(HEADLINE).fetchall()):
        _print_other_ranking(connection, console)
        return
    [(name, method, sample, level, date, verdict)] = headline
    score = SCORES[name]
    rows = connection.execute(RANKING, [name, method, sample, level, date]).fetchall()
    console.print(f"\nRanking by {score.title} for {date}", style="bold", end=" ")
    console.print(f"({method}, {sample}, level {level:g})\n{score.meaning}\n")
    shown = [(*row, format(value, score.format)) for *row, value in rows[:SHOWN_RANKS]]
    print_table(console, ["rank", "entity_id", "name", score.title], shown)
    if len(rows) > SHOWN_RANKS:
        console.print(f" and {len(rows) - SHOWN_RANKS} more in entity_scores")
    if ended := [name for (name,) in connection.execute(UNRANKED, [date]).fetchall()]:
        console.print(plain(f"\nNot ranked, since their quotes end earlier: {_some_of(ended)}."))
    if verdict == "fails":
        console.print(f"\n{method} fails its backtests here, and no other method passes.")


def _print_other_ranking(connection: DuckDBPyConnection, console: Console) -> None:
    for title, query in OTHER_RANKINGS.items():
        ranking = connection.sql(query)
        if rows := ranking.limit(SHOWN_RANKS).fetchall():
            console.print(f"\n{title}\n", style="bold")
            print_table(console, ranking.columns, rows)
            return
    console.print("\nThere is no ranking: no institution has enough data for one.")


def _print_reasons(title: str, style: str, reasons: list[str], console: Console) -> None:
    if reasons:
        console.print(f"\n{title}", style=style)
    for reason in reasons[:SHOWN_REASONS]:
        console.print(plain(f"- {reason}"))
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
