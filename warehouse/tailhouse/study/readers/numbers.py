"""Read a grid's columns as numbers, deciding the decimal mark from all of them."""

import re
from collections.abc import Sequence
from contextlib import suppress

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from tailhouse.study.readers.grid import Grid, first_true

_MISSING = (
    r"(?i)^(n[./]?[ad]\.?|<na>|nan|nat|null|nil|none|missing|\.{1,3}|…|[-–—]{1,3}|:|"
    r"#(n/?[adv]|value|div/0|ref|num|name|null|error|wert).*|\$\$er.*|@na)$"
)
_MONEY = (
    r"(US|CA|AU|HK|NZ|[ACRS])?\p{Sc}|USD|EUR|GBP|JPY|CHF|CAD|AUD|CNY|[SND][EOK]K|kr\.?|zł|円|bps?"
)
_CURRENCY = rf"^([-+(]?) ?(?:{_MONEY}) ?|(?: ?(?:{_MONEY}))(\)?)$"
_SPACES = "[\u00a0\u202f\u2009]"
_MARKS = {"point": (r"\.", ","), "comma": (",", r"\.")}  # the decimal mark, and the thousands mark
_DOUBTFUL = r"^[+-]?[1-9]\d{0,2}[.,]\d{3}(%|e\d+)?$"
_STARTS_AS_NUMBER = re.compile(r"[^\w]{0,4}\d|[A-Z]{1,3}[$ ] ?[-+]?\d")


def _pattern(decimal: str, thousands: str) -> str:
    # One number has one kind of thousands mark. India groups by two above the first thousand.
    groups = "|".join(rf"({mark}\d{{3}})+" for mark in (thousands, " ", "'", "’"))
    grouped = rf"[1-9]\d{{0,2}}({groups})|[1-9]\d?({thousands}\d\d)+{thousands}\d{{3}}"
    return rf"^[+-]?((\d+|{grouped})({decimal}\d*)?|{decimal}\d+)([eE][+-]?\d+|%)?$"


_NUMBER = {style: _pattern(*marks) for style, marks in _MARKS.items()}


def looks_like_number(cell: str | None) -> bool:
    return bool(cell and _STARTS_AS_NUMBER.match(cell))


def is_missing(cell: str | None) -> bool:
    return not cell or bool(re.match(_MISSING, cell))


def without_missing(cells: pa.Array) -> pa.Array:
    """With the marks for a missing value as nulls."""
    if not pa.types.is_string(cells.type):
        return cells
    return pc.if_else(pc.match_substring_regex(cells, _MISSING), None, cells)


def is_text(cells: pa.Array) -> bool:
    """Whether a column has words, and nothing that even starts as a number."""
    if not pa.types.is_string(cells.type) or any(map(looks_like_number, cells[:3].to_pylist())):
        return False
    known = _bare(cells).drop_null().unique().to_pylist()
    return bool(known) and not any(map(looks_like_number, known))


def is_word(grid: Grid, header: str) -> pa.Array:
    """For each row, whether its cell is neither a number nor missing."""
    text = _bare(grid.text(header))
    return pc.invert(pc.or_(*(_fits(text, style) for style in _MARKS))).fill_null(False)


def read_numbers(grid: Grid, headers: Sequence[str]) -> NDArray[np.float64]:
    """An array (columns, rows), with NaN where a value is missing. 1.5% is 0.015."""
    style = _decimal_style(grid, headers)
    values = np.empty((len(headers), grid.rows))
    for column, header in zip(values, headers, strict=True):
        column[:] = _floats(grid, header, style).to_numpy(zero_copy_only=False)
        if (infinite := np.flatnonzero(np.isinf(column))).size:
            remedy = "Correct it, or leave the cell empty."
            raise grid.refusal(int(infinite[0]), header, "is not a finite number", remedy)
    if style == "comma":
        grid.detected.append("decimal commas")
    return values


def _bare(text: pa.Array) -> pa.Array:
    """Without missing marks and currencies, and with a plain minus sign."""
    text = without_missing(text)
    if pc.match_substring_regex(text, "[０-９]").true_count:
        text = pc.utf8_normalize(text, "NFKC")
    for pattern, plain in (
        (_SPACES, " "),
        ("^[−–▲] ?", "-"),
        (_CURRENCY, r"\1\3"),
        (r"^\((.*)\)$|^([\d.,' ]+)-$", r"-\1\2"),
        (" %$", "%"),
    ):
        text = pc.replace_substring_regex(text, pattern, plain)
    return text


def _fits(text: pa.Array, style: str) -> pa.Array:
    return pc.match_substring_regex(text, _NUMBER[style])


def _votes(text: pa.Array) -> dict[str, int]:
    """How many cells are a number with one decimal mark, and not with the other."""
    point, comma = (_fits(_bare(text), style) for style in _MARKS)
    return {
        "point": pc.and_not(point, comma).true_count,
        "comma": pc.and_not(comma, point).true_count,
    }


def _decimal_style(grid: Grid, headers: Sequence[str]) -> str:
    if grid.sheet.options.decimal:
        return grid.sheet.options.decimal
    written = [header for header in headers if pa.types.is_string(grid.columns[header].type)]
    if not written or not grid.rows:
        return "point"
    # The first rows of these columns nearly always tell; then all their rows.
    siblings = [cells for cells in grid.siblings if pa.types.is_string(cells.type)]
    for cells in (
        lambda: pa.concat_arrays([grid.columns[header][:50] for header in written]),
        lambda: pa.concat_arrays([grid.columns[header] for header in written]),
        lambda: pa.concat_arrays([pa.array([], pa.string()), *(own[:200] for own in siblings)]),
    ):
        votes = _votes(cells())
        if any(votes.values()):
            return max(votes, key=votes.__getitem__)

    if style := next(filter(None, (_by_drift(grid.columns[header]) for header in written)), None):
        return style
    for header in written:
        text = _bare(grid.columns[header])
        is_doubtful = pc.match_substring_regex(text, _DOUBTFUL)
        if grid.sheet.points_are_decimal:
            is_doubtful = pc.and_(is_doubtful, pc.match_substring(text, ","))
        if (row := first_true(is_doubtful)) is not None:
            shown = {
                style: f"{_convert(text[row : row + 1], style)[0].as_py():g}" for style in _MARKS
            }
            raise grid.ambiguity(row, header, "decimal", shown)
    return "point"


def _by_drift(cells: pa.Array) -> str | None:
    """A series that goes from 998 to 1,003 shows that the comma marks thousands."""
    text = _bare(cells).drop_null()
    is_below = pc.match_substring_regex(text, r"^9\d\d$").to_numpy(zero_copy_only=False)
    for style, (_, thousands) in _MARKS.items():
        above = pc.match_substring_regex(text, rf"^1{thousands}0\d\d$")
        is_above = above.to_numpy(zero_copy_only=False)
        if (is_below[1:] & is_above[:-1]).any() or (is_below[:-1] & is_above[1:]).any():
            return style
    return None


def digits_of(cells: pa.Array) -> NDArray[np.float64]:
    """Roughly a column's first numbers, with NaN for all else, to compare it with another."""
    first = (re.sub(r"[^\d.]", "", str(cell).replace(",", ".")) for cell in cells[:200].to_pylist())
    return np.array([float(c) if re.fullmatch(r"\d+\.?\d*", c) else np.nan for c in first])


def _floats(grid: Grid, header: str, style: str) -> pa.Array:
    cells = grid.columns[header]
    is_plain = style == "point" or not pa.types.is_string(cells.type)
    if is_plain and not pa.types.is_temporal(cells.type):
        # Only a column with marks or words pays for a closer look.
        with suppress(pa.ArrowInvalid):
            return cells.cast(pa.float64(), safe=False)
    text = _bare(grid.text(header))
    if (row := first_true(pc.invert(_fits(text, style)))) is not None:
        if is_word(grid, header)[row].as_py():
            raise grid.refusal(
                row, header, "is not a number", "Correct it, or leave the cell empty."
            )
        cause = f"does not have a decimal {style}, as the file's other numbers do"
        raise grid.refusal(row, header, cause, "Write all of a file's numbers alike.")
    return _convert(text, style)


def _convert(text: pa.Array, style: str) -> pa.Array:
    decimal, thousands = _MARKS[style]
    for pattern, plain in ((f"[{thousands} '’]|^\\+", ""), (decimal, "."), ("%", "e-2")):
        text = pc.replace_substring_regex(text, pattern, plain)
    return text.cast(pa.float64())
