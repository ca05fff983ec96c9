"""Write a warehouse's tables as an Excel workbook, or as a folder of files."""

from collections.abc import Sequence
from pathlib import Path

import duckdb

from tailhouse.errors import InputError
from tailhouse.store.destination import refuse_harm_by_export
from tailhouse.store.export.catalog import choose_tables
from tailhouse.store.export.folder import FileFormat, write_folder
from tailhouse.store.opening import reading, warehouse_file
from tailhouse.store.own_models import stale_relations
from tailhouse.store.ownership import built_mark

__all__ = ["FileFormat", "export_marts"]


def export_marts(
    study: Path, out: Path, files: FileFormat | None, names: Sequence[str]
) -> tuple[int, list[str]]:
    """How many tables were written, and a note on each that was split, cut or left out."""
    warehouse, suffix = warehouse_file(study), out.suffix.lower()
    if suffix == ".xlsx" and files is not None:
        raise InputError(f"--format {files} is for a folder, and {out} is a workbook.")
    if suffix != ".xlsx" and (out.is_file() or suffix in {".xls", ".csv", ".parquet"}):
        raise InputError(f"Cannot export to {out}.\nName an .xlsx file, or a folder.")

    with reading(warehouse) as connection:
        stale = stale_relations(connection, built_mark(connection))
        tables, notes = choose_tables(connection, names, stale)
        try:
            refuse_harm_by_export(out, warehouse, is_workbook=suffix == ".xlsx")
            if suffix != ".xlsx":
                write_folder(connection, tables, out, files or FileFormat.parquet, stale)
                return len(tables), notes
            from tailhouse.store.export.workbook import write_workbook

            written, remarks = write_workbook(connection, tables, out, splits=bool(names))
            return written, notes + remarks
        except (OSError, duckdb.Error) as error:
            cause = getattr(error, "strerror", None) or error
            raise InputError(f"Cannot write {out}: {cause}.") from None
