"""A folder with a Parquet or CSV file for each table."""

from collections.abc import Sequence
from enum import StrEnum
from pathlib import Path
from tempfile import TemporaryDirectory

from duckdb import DuckDBPyConnection

from tailhouse.errors import InputError
from tailhouse.export.catalog import Column, Table, unused_name
from tailhouse.hints import listed
from tailhouse.sql_text import identifier, literal

GUIDE = "tailhouse-export.md"
# A spreadsheet runs a CSV cell that starts so, quoted or not.
FORMULA = r"^[=+\-@\t\r]"


class FileFormat(StrEnum):
    parquet = "parquet"
    csv = "csv"


def write_folder(
    connection: DuckDBPyConnection, tables: Sequence[Table], out: Path, kind: FileFormat
) -> None:
    taken: set[str] = set()
    files = {f"{unused_name(table.name, taken, 200)}.{kind}": table for table in tables}
    clashes = [name for name in files if (out / name).exists()]
    if (out / "tailhouse.duckdb").exists():
        raise InputError(f"{out} is a study, which would read the files as inputs. Name another.")
    if clashes and not (out / GUIDE).exists():
        raise InputError(
            f"{out} is no earlier export, and already holds {listed(clashes)}.\nName another."
        )
    out.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(prefix=".export-", dir=out) as drafts:
        for name, table in files.items():
            columns = ", ".join(map(_as_text, table.columns)) if kind is FileFormat.csv else "*"
            query = f"select {columns} from {identifier(table.name)}"
            connection.execute(f"copy ({query}) to {literal(f'{drafts}/{name}')} (format {kind})")
        Path(drafts, GUIDE).write_text("\n".join(map(_guide_to, files.items())), encoding="utf-8")
        for name in (GUIDE, *files):
            Path(drafts, name).replace(out / name)


def _as_text(column: Column) -> str:
    name = identifier(column.name)
    if column.type != "VARCHAR":
        return name
    return f"if(regexp_matches({name}, '{FORMULA}'), '''' || {name}, {name}) as {name}"


def _guide_to(file: tuple[str, Table]) -> str:
    name, table = file
    columns = "".join(f"- `{c.name}` ({c.type}): {c.description}\n" for c in table.columns)
    return f"## {name}\n\n{table.description} ({table.rows:,} rows)\n\n{columns}"
