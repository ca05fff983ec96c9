"""Read one input from its sheets."""

from collections.abc import Collection, Sequence

from tailhouse.study.readers.records import read_records
from tailhouse.study.readers.schemas import SERIES_INPUTS, Reading
from tailhouse.study.readers.series import read_series
from tailhouse.study.readers.sheet import Sheet


def read_input(
    name: str, sheets: Sequence[Sheet], *, simple_returns: bool, known_ids: Collection[str] = ()
) -> Reading:
    if name in SERIES_INPUTS:
        return read_series(sheets, name, simple_returns=simple_returns and name == "returns")
    return read_records(name, sheets, known_ids)
