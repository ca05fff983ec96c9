"""Bring in a study's cells from wherever they are kept, and hash all that comes in."""

from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import replace
from hashlib import sha256
from pathlib import Path
from typing import Any, Self

import pyarrow as pa
import pyarrow.compute as pc

from tailhouse.settings.files import settings_for
from tailhouse.settings.general import Settings
from tailhouse.study.readers import limits
from tailhouse.study.readers.containers import decode_file
from tailhouse.study.readers.encoding import read_bytes
from tailhouse.study.readers.files import StudyFiles
from tailhouse.study.readers.sheet import Sheet
from tailhouse.study.readers.typed_tables import table_sheet
from tailhouse.study.sources.databases import read_database
from tailhouse.study.sources.partitions import read_partitions


class Intake:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._hashing = ThreadPoolExecutor(1, thread_name_prefix="hashing")
        self._digests: dict[str, Future[Any]] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._hashing.shutdown(cancel_futures=True)

    def hashes(self) -> dict[str, str]:
        return {key: digest.result().hexdigest() for key, digest in self._digests.items()}

    def read(self, file: str, limit: int = limits.FILE_BYTES) -> bytes:
        data = read_bytes(self._folder / file, file, limit)
        self._digests[file] = self._hashing.submit(sha256, data)  # while the file is parsed
        return data

    def sheets_of(self, name: str, found: StudyFiles, given: Settings) -> list[Sheet]:
        if source := found.databases.get(name):
            rows, form = read_database(name, source, self._folder)
            return [replace(self.sheet_of_rows(rows, name, form, given), name=source.label)]
        files = found.inputs[name]
        if name in found.partitioned:
            folder = files[0].partition("/")[0]
            rows = read_partitions(folder, files, self._part)
            return [self.sheet_of_rows(rows, folder, "partitioned Parquet", given)]
        return [sheet for file in files for sheet in self.sheets_of_file(file, given)]

    def sheets_of_file(self, file: str, given: Settings) -> list[Sheet]:
        return decode_file(self.read(file), file, settings_for(file, given.files))

    def sheet_of_rows(self, rows: pa.Table, name: str, form: str, given: Settings) -> Sheet:
        """Its hash stands under a name that is no file's."""
        sheet = table_sheet(rows, name, form, settings_for(name, given.files))
        self._digests[name] = self._hashing.submit(_hash_of, rows)
        return sheet

    def _part(self, file: str) -> bytes:
        return read_bytes(self._folder / file, file)


def _hash_of(rows: pa.Table) -> Any:
    """Of the cells as text, since Arrow's bytes vary beneath nulls and between chunks."""
    digest = sha256(str(rows.schema.remove_metadata()).encode())
    for column in rows.columns:
        text = column.cast(pa.large_string()).fill_null("").combine_chunks()
        whole = pa.LargeListArray.from_arrays([0, len(text)], text)
        digest.update(pc.binary_join(whole, pa.scalar("\0", pa.large_string()))[0].as_buffer())
    return digest
