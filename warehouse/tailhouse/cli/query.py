"""Run a user's SQL on a warehouse, and print the answer as a table, CSV or JSON."""

import csv
import json
import math
import sys
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from enum import StrEnum
from itertools import islice
from pathlib import Path
from typing import Any

import duckdb
from rich.console import Console

from tailhouse.errors import InputError
from tailhouse.store.damage import explaining_damage
from tailhouse.store.opening import connect, warehouse_file
from tailhouse.text.console import print_table
from tailhouse.text.streams import print_data

TABLE_ROWS = 1000

Row = tuple[Any, ...]


class Format(StrEnum):
    table = "table"
    csv = "csv"
    json = "json"


def print_query(study: Path, query: str, output: Format, console: Console) -> None:
    if not query.strip():
        raise InputError('The query is empty. Try: "show tables"')
    with explaining_damage(warehouse_file(study)), connect(study) as connection:
        try:
            connection.execute(query)
            columns = [column[0] for column in connection.description or []]
            if output is Format.table:
                _print_table(columns, _rows(connection), console)
            elif output is Format.csv:
                print_csv(columns, _rows(connection))
            else:
                print_json(columns, _rows(connection))
        except duckdb.Error as error:
            raise InputError(f"The query failed.\n{error}") from None


def _rows(connection: duckdb.DuckDBPyConnection) -> Iterator[Row]:
    while batch := connection.fetchmany(10_000):
        yield from batch


def _print_table(columns: Sequence[str], rows: Iterator[Row], console: Console) -> None:
    print_table(console, columns, list(islice(rows, TABLE_ROWS)))
    if next(rows, None) is not None:
        console.print(f"Only the first {TABLE_ROWS:,} rows are shown; --format csv gives them all.")


def print_csv(columns: Sequence[str], rows: Iterable[Row]) -> None:
    print_data()
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(columns)
    writer.writerows(rows)


def print_json(columns: Sequence[str], rows: Iterable[Row]) -> None:
    if repeated := sorted({name for name in columns if columns.count(name) > 1}):
        raise InputError(f"JSON cannot hold two columns named {repeated[0]}. Rename one with AS.")
    sys.stdout.write("[")
    for number, row in enumerate(rows):
        record = json.dumps(jsonable(dict(zip(columns, row, strict=True))), default=str)
        sys.stdout.write(f"{',' if number else ''}\n  {record}")
    sys.stdout.write("\n]\n")


def jsonable(value: Any) -> Any:
    if isinstance(value, dict):
        return {str(key): jsonable(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [jsonable(item) for item in value]
    if isinstance(value, float | Decimal):
        return float(value) if math.isfinite(value) else None
    return value
