"""Bring a column's values to the unit of its input, from what its cells or the settings say."""

import re
from collections.abc import Sequence

import pyarrow as pa
import pyarrow.compute as pc

from tailhouse.errors import InputError
from tailhouse.study.readers.grid import Grid
from tailhouse.study.readers.numbers import read_numbers
from tailhouse.text.hints import listed
from tailhouse_models.core.arrays import Floats

_AMOUNTS = {"ones": 1.0, "thousands": 1e3, "millions": 1e6, "billions": 1e9}
# By input, what a value in each unit is multiplied by.
_FACTORS = {
    "market_caps": _AMOUNTS,
    "balance_sheets": _AMOUNTS,
    "returns": {"decimal": 1.0, "percent": 0.01, "gross": 1.0},
    "cds": {"percent": 100.0, "decimal": 1e4},
}
# By the exponent that they stand for.
_LETTERS = {
    "e3": "k|thousands?",
    "e4": "万|萬|만",
    "e6": r"m|mm|mn|mln|mio\.?|millions?|百万",
    "e7": "cr|crores?",
    "e8": "億|亿|억",
    "e9": r"b|bn|bln|mrd\.?|billions?",
    "e12": "t|tn|trn|trillions?|兆|조",
}
_MARKS = {
    "market_caps": _LETTERS,
    "balance_sheets": _LETTERS,
    "cds": {"e2": "%"},
    "returns": {"e-2": "%"},
}
_PERCENT_HEADER = re.compile(r"%|\bpercent\b", re.IGNORECASE)


def read_in_unit(grid: Grid, headers: Sequence[str], input_name: str, field: str = "") -> Floats:
    """`read_numbers`, but 45B is an amount, and a spread of 0.79% is in basis points."""
    marks, unit = _MARKS.get(input_name, {}), grid.sheet.options.unit
    is_marked = False
    for header in headers if marks else ():
        cells = grid.columns[header]
        if pa.types.is_string(cells.type) and (
            pc.match_substring_regex(cells, _ending("|".join(marks.values()))).true_count
        ):
            for exponent, letters in marks.items():
                cells = pc.replace_substring_regex(cells, _ending(letters), rf"\1{exponent}\3")
            grid.columns[header], is_marked = cells, True
    values, factors = read_numbers(grid, headers), _FACTORS.get(input_name, {})
    if is_marked:
        grid.detected.append("each value's own unit")
    elif unit is None and "percent" in factors and _PERCENT_HEADER.search(field):
        unit = "percent"
    if unit is None:
        return values
    if unit not in factors or is_marked:
        choices = f"Choose from: {listed(factors)}" if factors and not is_marked else "Remove it"
        what = "values that carry their own" if is_marked else input_name.replace("_", " ")
        raise InputError(f"{grid.file}: the setting unit: {unit} does not suit {what}.\n{choices}.")
    grid.detected.append(f"unit: {unit}")
    return values * factors[unit]


def amount_of(word: str) -> float | None:
    """1e6 for 'millions', 'USD mn' or 1000000, as a column of units has it."""
    if re.fullmatch(r"1(000){0,4}(\.0)?", word):
        return float(word)
    for piece in re.findall(r"\w+", word.lower()):
        exponents = [e for e, letters in _LETTERS.items() if re.fullmatch(letters, piece)]
        if exponents or piece in ("ones", "units"):
            return float("1" + "".join(exponents))
    return None


def _ending(letters: str) -> str:
    return rf"(?i)(\d) ?({letters})(\)?| ?\p{{Sc}}| [A-Z]{{3}})$"
