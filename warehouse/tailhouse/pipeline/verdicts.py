"""The scoreboard in words: which method did best, and whether any passes its backtests."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from duckdb import DuckDBPyConnection
from rich.console import Console

from tailhouse.registry import BOARDS
from tailhouse.text.console import plain

BOARD = """
    select method, hit_rate, passes, dm_p, n // series
    from scoreboard
    where measure = ? and level = ?
    order by rank
"""


class Standing(NamedTuple):
    method: str
    hit_rate: float
    passes: bool | None
    dm_p: float | None
    dates: int


def print_verdicts(
    connection: DuckDBPyConnection, levels: Sequence[float], console: Console
) -> None:
    if connection.execute("from returns limit 1").fetchall():
        console.print("\nWhich method did best, by tick loss out of sample", style="bold")
        for line in verdicts(connection, levels):
            console.print(plain(f"- {line}"))


def verdicts(connection: DuckDBPyConnection, levels: Sequence[float]) -> Iterator[str]:
    for board in ("var", "covar"):
        title = BOARDS[board]
        by_level = {level: connection.execute(BOARD, [board, level]).fetchall() for level in levels}
        if not any(by_level.values()):
            yield f"{title}: too few forecasts to compare methods."
            continue
        for level, rows in by_level.items():
            yield f"{title} at {level:g}: {_verdict([Standing(*row) for row in rows])}"


def _verdict(board: list[Standing]) -> str:
    if not board:
        return "too few forecasts to compare methods."
    best, *others = board
    lead = f"{best.method} (breached {best.hit_rate:.1%} of the time)"
    if not others:
        lead += ", the only method"
    elif close := [other.method for other in others if other.dm_p is None or other.dm_p >= 0.05]:
        lead += f", not clearly ahead of {', '.join(close)}"

    if best.passes is None:
        return f"{lead}. {best.dates} forecasts a series are too few to say whether it passes."
    if best.passes:
        return f"{lead}. It passes its backtests."
    if passing := [other.method for other in others if other.passes]:
        return f"{lead}. It fails its backtests; the best that passes is {passing[0]}."
    return f"{lead}. No method passes its backtests."
