"""Read a grid's columns as numbers."""

from collections.abc import Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from tailhouse.readers.grid import Grid, first_true

_MISSING_MARKS = pa.array(["na", "n/a", "#n/a", "nan", "null", "."])
_NUMBER = r"^[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?$"
_MAYBE_THOUSANDS = r"^[+-]?[1-9]\d{0,2}\.\d{3}$"


def read_numbers(grid: Grid, headers: Sequence[str]) -> NDArray[np.float64]:
    """An array (columns, rows), with NaN where a value is missing."""
    values = np.empty((len(headers), grid.rows))
    for column, header in zip(values, headers, strict=True):
        column[:] = _floats(grid, header).to_numpy(zero_copy_only=False)
        if (infinite := np.flatnonzero(np.isinf(column))).size:
            remedy = "Correct it, or leave the cell empty."
            raise grid.refusal(int(infinite[0]), header, "is not a finite number", remedy)
    if grid.points_may_group:
        _refuse_doubtful_points(grid, headers)
    return values


def is_word(grid: Grid, header: str) -> pa.Array:
    """For each row, whether its cell is neither a number nor missing."""
    text = _without_missing_marks(grid.text(header))
    return pc.invert(pc.match_substring_regex(text, _NUMBER)).fill_null(False)


def _without_missing_marks(text: pa.Array) -> pa.Array:
    return pc.if_else(pc.is_in(pc.ascii_lower(text), _MISSING_MARKS), None, text)


def _floats(grid: Grid, header: str) -> pa.Array:
    try:
        if not pa.types.is_temporal(grid.columns[header].type):
            return grid.columns[header].cast(pa.float64(), safe=False)
    except pa.ArrowInvalid:
        pass  # Only a column with missing marks or words pays for a closer look.
    if (row := first_true(is_word(grid, header))) is not None:
        raise grid.refusal(
            row,
            header,
            "is not a number",
            "Write numbers like -1234.5, with no thousands mark, currency or percent sign, "
            "and leave a missing one empty.",
        )
    return _without_missing_marks(grid.text(header)).cast(pa.float64())


def _refuse_doubtful_points(grid: Grid, headers: Sequence[str]) -> None:
    """Refuse 1.234 unless another number, such as 0.5 or 1.25, shows what a point means."""
    doubtful = None
    for header in headers:
        text = _without_missing_marks(grid.text(header))
        maybe_thousands = pc.match_substring_regex(text, _MAYBE_THOUSANDS)
        if pc.match_substring(text, ".").true_count > maybe_thousands.true_count:
            return
        if doubtful is None and (row := first_true(maybe_thousands)) is not None:
            doubtful = row, header
    if doubtful:
        raise grid.refusal(
            *doubtful,
            "may have a decimal point or a thousands mark",
            "If it is a decimal point, separate the cells with commas; if not, remove it.",
        )
