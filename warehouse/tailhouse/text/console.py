"""Print rows as a table in which users' text stays text, and no value is cut short."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

UNLIMITED_WIDTH = 100_000


def print_table(
    console: Console,
    columns: Sequence[str],
    rows: Sequence[Sequence[Any]],
    numbers: Sequence[str] = (),
) -> None:
    """`numbers` are columns of text to align as numbers."""
    table = Table(box=box.SIMPLE_HEAD, show_edge=False)
    for position, name in enumerate(columns):
        is_number = name in numbers or any(
            isinstance(row[position], int | float | Decimal) for row in rows
        )
        table.add_column(plain(name), justify="right" if is_number else "left", no_wrap=True)
    for row in rows:
        table.add_row(*map(_cell, row))
    wide = console.options.update(width=UNLIMITED_WIDTH)
    table.width = console.measure(table, options=wide).maximum
    console.print(table, crop=False)


def plain(text: str) -> Text:
    """Text that is neither markup nor a command to the terminal."""
    return Text("".join(c if c.isprintable() or c == "\n" else ascii(c)[1:-1] for c in text))


def _cell(value: Any) -> Text:
    if value is None:
        return Text("null", style="dim")
    if isinstance(value, float):
        return Text(f"{value:.6g}" if abs(value) < 1e6 else f"{value:.0f}")
    return plain(str(value))
