"""Read a folder of Parquet files, in folders such as year=2020, as one table."""

import re
from collections.abc import Callable, Iterator, Sequence
from urllib.parse import unquote

import pyarrow as pa

from tailhouse.errors import InputError
from tailhouse.study.readers.typed_tables import parquet_table
from tailhouse.study.readers.vocabulary import id_rank, is_date_name
from tailhouse.study.sources.rows import joined

_HIVE_NULL = "__HIVE_DEFAULT_PARTITION__"
_NUMBER_OR_DATE = re.compile(r"[\d.:\s/QT_-]*\d")


def read_partitions(folder: str, files: Sequence[str], read: Callable[[str], bytes]) -> pa.Table:
    keys = {file: _keys_in(file) for file in files}
    parts = {file: parquet_table(read(file), file) for file in files}
    has_dates = all(map(_has_dates, parts.values()))
    wanted = [
        key
        for key in dict.fromkeys(key for own in keys.values() for key in own)
        if not (has_dates and _only_divides(key, [own.get(key) for own in keys.values()]))
    ]
    headers = list(dict.fromkeys(name for part in parts.values() for name in part.column_names))
    headers = [*(key for key in wanted if key not in headers), *headers]

    def whole_parts() -> Iterator[pa.Table]:
        for file, part in parts.items():
            if len(set(part.column_names)) < part.num_columns:
                raise InputError(f"{file}: two columns have one name.\nRename one of them.")
            yield pa.table(
                [
                    part[name]
                    if name in part.column_names
                    else pa.repeat(pa.scalar(keys[file].get(name), pa.string()), part.num_rows)
                    for name in headers
                ],
                headers,
            )

    return joined(whole_parts(), folder)


def _keys_in(file: str) -> dict[str, str | None]:
    pairs = (folder.partition("=") for folder in file.split("/")[1:-1])
    return {
        unquote(key): None if value == _HIVE_NULL else unquote(value)
        for key, equals, value in pairs
        if equals
    }


def _has_dates(part: pa.Table) -> bool:
    return any(
        pa.types.is_temporal(field.type)
        or (is_date_name(field.name) and field.name.lower() not in ("day", "month"))
        for field in part.schema
    )


def _only_divides(key: str, values: list[str | None]) -> bool:
    """Whether it is a year, a bucket or the like, which would otherwise be read as a series."""
    is_id = id_rank(key) is not None or key.lower().endswith("_id") or key.lower() == "network"
    return not is_id and all(_NUMBER_OR_DATE.fullmatch(value) for value in values if value)
