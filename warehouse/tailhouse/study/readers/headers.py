"""Tell from the rows above the data which series, and which field of it, each column holds."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from tailhouse.study.readers.date_forms import looks_like_date
from tailhouse.study.readers.sheet import Row
from tailhouse.study.readers.vocabulary import (
    field_rank,
    id_rank,
    is_close,
    is_date_name,
    is_field,
    is_unit_label,
    plain_name,
)

_UNLABELLED = 10
_FIELD = r"(?P<field>(?:adj[._ ])?[a-z]+)"
_JOINED = (f"(?P<series>.+?)[._ ]{_FIELD}", f"{_FIELD}_(?P<series>.+)")


class Heading(NamedTuple):
    series: str | None
    field: str | None


def headings(
    above: list[Row], date_column: int, columns: Sequence[int], input_name: str
) -> list[Heading]:
    """One for each of `columns`. Titles, metadata and units among the rows are passed over."""
    rows = [(row[date_column], [row[i] for i in columns]) for row in above]
    fields = next((cells for _, cells in reversed(rows) if _are_fields(cells, input_name)), None)
    others = [
        (label, cells) for label, cells in rows if any(cells) and not _are_fields(cells, input_name)
    ]
    if fields is None:
        return _split_joined(_names(others) or [None] * len(columns))

    # Where the fields' own row names the dates, "Period, Daily" above it is metadata.
    if any(is_date_name(label) and cells is fields for label, cells in rows):
        others = [(label, cells) for label, cells in others if not is_date_name(label)]
    # Above fields, a name stands over the first of its columns, or over their dates.
    labelled = [(label, cells) for label, cells in others if _label_rank(label) is not None]
    names = _names(labelled) or [None] * len(columns)
    for i in range(1, len(names)):
        names[i] = names[i] or names[i - 1]
    return list(map(Heading, names, fields))


def _are_fields(cells: Row, input_name: str) -> bool:
    """OPEN and LOW are tickers too, and SPREAD a variable, so a few such names are not enough."""
    filled = [cell for cell in cells if cell]
    known = [cell for cell in filled if is_field(cell)]
    if any(map(is_close, known)):
        return len(filled) <= 4 or len(known) >= max(3, len(filled) / 6)
    is_wanted = any(field_rank(cell, input_name) is not None for cell in known)
    is_quote = {"open", "high", "low"} <= {plain_name(cell) for cell in known}
    is_quote |= is_wanted and len(known) >= max(5, len(filled) - 1)
    return is_quote or (is_wanted and len(known) == len(filled))


def _label_rank(label: str | None) -> int | None:
    """How surely a row with this first cell names the series, from 0; None for any other label."""
    if is_date_name(label):
        return 0
    if (rank := id_rank(label)) is not None:
        return 1 + rank
    return None if label else _UNLABELLED


def _names(rows: list[tuple[str | None, Row]]) -> Row | None:
    """The row that names the series: by its label, else the first full one without a label, else
    the one nearest the data."""
    most = max((sum(map(bool, cells)) for _, cells in rows), default=0)
    doubts = []
    for number, (label, cells) in enumerate(rows):
        filled, rank = [cell for cell in cells if cell], _label_rank(label)
        is_labelled = rank is not None and rank < _UNLABELLED
        is_title = all(map(_is_written_date, filled)) or (
            2 * len(filled) < most and not is_labelled
        )
        repeats = len(set(filled)) < len(filled) and not is_labelled
        nearness = (_UNLABELLED + 1, -number) if rank is None else (rank, number)
        doubts.append((is_title, repeats, is_unit_label(label), nearness))
    return list(rows[doubts.index(min(doubts))][1]) if rows else None


def _is_written_date(cell: str) -> bool:
    return not cell.isdigit() and looks_like_date(cell)


def _split_joined(names: Row) -> list[Heading]:
    """AAPL.Open and AAPL.Close, or Open_AAPL and Close_AAPL, are two fields of one series."""
    for pattern in _JOINED:
        parts = [re.fullmatch(pattern, name or "", re.IGNORECASE) for name in names]
        split = [Heading(**part.groupdict()) for part in parts if part and is_field(part["field"])]
        if len(split) == len(names) and any(is_close(heading.field) for heading in split):
            return split
    return [Heading(name, None) for name in names]
