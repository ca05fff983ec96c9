"""Studies as DataFrames, and their warehouses as DataFrames."""

from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import pandas as pd
import yaml

import tailhouse

CHECKOUT = Path(__file__).resolve().parents[2]


@dataclass(frozen=True)
class Warehouse:
    path: Path
    opened: Any = field(default=None, compare=False, repr=False)

    def connect(self):
        return tailhouse.connect(self.path)

    @contextmanager
    def held_open(self):
        """For many queries: to connect takes longer than most do. No one can write meanwhile."""
        with self.connect() as connection:
            yield replace(self, opened=connection)

    def query(self, sql: str, *parameters: Any) -> pd.DataFrame:
        if self.opened is not None:
            return self.opened.execute(sql, parameters).df()
        with self.connect() as connection:
            return connection.execute(sql, parameters).df()

    def rows(self, mart: str, **equal_to: Any) -> pd.DataFrame:
        """A mart's rows with the given values, in a fixed order. None matches null."""
        tests = [f'"{column}" is not distinct from ?' for column in equal_to]
        where = " and ".join(tests) or "true"
        return self.query(f"from {mart} where {where} order by all", *equal_to.values())

    def row(self, mart: str, **equal_to: Any) -> pd.Series:
        rows = self.rows(mart, **equal_to)
        assert len(rows) == 1, f"{mart} has {len(rows)} rows with {equal_to}"
        return rows.iloc[0]

    def marts(self) -> dict[str, dict[str, str]]:
        """The type of each column of each table and view in the default schema."""
        columns = self.query(
            "select table_name, column_name, data_type from duckdb_columns() "
            "where schema_name = 'main' and not internal order by table_name, column_index"
        )
        return {
            mart: dict(zip(rows.column_name, rows.data_type, strict=True))
            for mart, rows in columns.groupby("table_name")
        }

    def reasons(self, entity_id: str | None = None) -> str:
        """Why things were left out: for one entity, or else for the study as a whole."""
        return "\n".join(self.rows("data_issues", kind="left_out", entity_id=entity_id).detail)


@dataclass(frozen=True)
class Study:
    """Inputs by name, and what goes in study.yml. A frame indexed by date is a wide series."""

    inputs: dict[str, pd.DataFrame]
    settings: dict[str, Any] = field(default_factory=dict)

    def write(self, folder: Path) -> Path:
        folder.mkdir(parents=True, exist_ok=True)
        for name, frame in self.inputs.items():
            is_series = isinstance(frame.index, pd.DatetimeIndex)
            table = frame.rename_axis("date").reset_index() if is_series else frame
            table.to_csv(folder / f"{name}.csv", index=False)
        if self.settings:
            (folder / "study.yml").write_text(yaml.safe_dump(self.settings, sort_keys=False))
        return folder

    def build(self, folder: Path, out: Path | None = None) -> Warehouse:
        return Warehouse(tailhouse.build(self.write(folder), out=out))
