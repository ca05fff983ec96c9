"""Hand out a table's columns by name and type."""

import numpy as np
import pyarrow as pa

from tailhouse.errors import InputError
from tailhouse.study.readers.dates import read_dates
from tailhouse.study.readers.grid import Grid, first_true
from tailhouse.study.readers.numbers import is_word, read_numbers
from tailhouse.study.readers.schemas import COVARIATES, Finding
from tailhouse.study.readers.sheet import plain_id
from tailhouse.text.hints import did_you_mean, listed, nearest, quoted

Columns = dict[str, pa.Array]


class Fields:
    """Hands out a grid's columns by name and type, and knows which were never asked for."""

    def __init__(self, grid: Grid, schema: pa.Schema) -> None:
        self.grid = grid
        self._schema = schema
        self._unused = list(grid.columns)

    def header(self, name: str) -> str:
        header = self.grid.find(name)
        if header is None:
            close = nearest(name, self._unused)
            remedy = f"Rename {quoted(close)}, if that is it." if close else "Add it."
            raise InputError(
                f"{self.grid.file}: the column {quoted(name)} is missing; the header has "
                f"{listed(map(quoted, self.grid.columns))}.\n{remedy}"
            )
        if header in self._unused:
            self._unused.remove(header)
        return header

    def text(self, name: str, *, required: bool = True) -> pa.Array:
        if not required and self.grid.find(name) is None:
            return pa.nulls(self.grid.rows, pa.string())
        cells = self.grid.text(self.header(name))
        if required:
            self.refuse(name, cells.is_null(), "stands where a name is needed", "Fill it in.")
        codes = cells.dictionary_encode()
        names = pa.array(map(plain_id, codes.dictionary.to_pylist()), pa.string())
        return names.take(codes.indices)

    def dates(self, name: str, *, required: bool = True) -> pa.Array:
        if not required and self.grid.find(name) is None:
            return pa.nulls(self.grid.rows, pa.date32())
        others = [self.grid.find(other) for other in ("start_date", "end_date") if other != name]
        beside = [header for header in others if header]
        return read_dates(self.grid, self.header(name), required=required, beside=beside)

    def numbers(self, *names: str) -> list[pa.Array]:
        values = read_numbers(self.grid, [self.header(name) for name in names])
        return [pa.array(column, from_pandas=True) for column in values]

    def covariates(self) -> pa.Array:
        """Each row's values in the numeric columns that are left, so ask for this last."""
        headers = [name for name in self._unused if name and not self._words(name).true_count]
        self._unused = [name for name in self._unused if name not in headers]
        rows = read_numbers(self.grid, headers).T
        present = ~np.isnan(rows)
        offsets = np.concatenate([[0], present.sum(axis=1).cumsum()])
        keys = pa.array(headers, pa.string()).take(np.nonzero(present)[1])
        return pa.MapArray.from_arrays(offsets, keys, pa.array(rows[present]), COVARIATES)

    def refuse(self, name: str, bad: pa.Array, cause: str, remedy: str) -> None:
        if (row := first_true(bad)) is not None:
            raise self.grid.refusal(row, self.header(name), cause, remedy)

    def unused(self) -> list[Finding]:
        absent = [name for name in self._schema.names if self.grid.find(name) is None]
        absent = [name for name in absent if name not in ("file", "covariates", "known_on")]
        findings = []
        for header in self._unused:
            detail = f"The column {quoted(header)} is not used."
            row = first_true(self._words(header))
            if "covariates" in self._schema.names and row is not None:
                cell = quoted(self.grid.text(header)[row].as_py())
                detail += f" A covariate holds numbers, but {self.grid.locate(row)} has {cell}."
            detail += did_you_mean(header, absent)
            findings.append(Finding("unused_column", detail, self.grid.file))
        return findings

    def _words(self, header: str) -> pa.Array:
        return is_word(self.grid, header)
