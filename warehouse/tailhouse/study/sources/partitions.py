"""Read a folder of Parquet files, in folders such as year=2020, as one table."""

import re
from collections.abc import Callable, Iterator, Sequence
from urllib.parse import unquote

import pyarrow as pa

from tailhouse.errors import InputError
from tailhouse.study.readers.typed_tables import parquet_table
from tailhouse.study.readers.vocabulary import id_rank, is_date_name, is_field
from tailhouse.study.sources.rows import joined
from tailhouse.text.hints import quoted

_HIVE_NULL = "__HIVE_DEFAULT_PARTITION__"
_DIVIDER = re.compile(
    r"(\w+_)?(year|yr|quarter|month|week|day|hour)|y+m*|bucket|part\w*|shard|batch|chunk"
)
_DATE = re.compile(r"(19|20)\d\d-?[01]\d-?[0-3]\d([ T].*)?")
# As writers and calendars name files and folders. Any other name may be a firm's.
_NO_NAME = re.compile(
    r"(part|data|chunk)\b.*|(part|data|chunk)_.*|[\da-f_-]{16,}.*|\d\d?|(19|20)\d\d[\dQ_-]*|.*=.*"
)


def read_partitions(folder: str, files: Sequence[str], read: Callable[[str], bytes]) -> pa.Table:
    keys = {file: _keys_in(file) for file in files}
    parts = {file: parquet_table(read(file), file) for file in files}
    wanted = _telling_keys(list(keys.values()), list(parts.values()))
    headers = list(dict.fromkeys(name for part in parts.values() for name in part.column_names))
    headers = [*(key for key in wanted if key not in headers), *headers]
    _refuse_lost_names(folder, files, headers)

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


def _telling_keys(keys: list[dict[str, str | None]], parts: list[pa.Table]) -> list[str]:
    """All but those that only divide rows that have their own dates, and would pass for series."""
    names = list(dict.fromkeys(key for own in keys for key in own))
    fields = [field for part in parts for field in part.schema]
    is_dated = any(
        not own.name or (is_date_name(own.name) and not _DIVIDER.fullmatch(own.name.lower()))
        for own in fields
    )
    # Under another name, a date may be a maturity or the time of loading.
    may_be_dated = "day" not in map(str.lower, names) and any(
        pa.types.is_temporal(own.type) for own in fields
    )

    def only_divides(key: str) -> bool:
        if all(_DATE.fullmatch(own.get(key) or "2000-01-01") for own in keys):
            return is_dated and id_rank(key) is None
        return (is_dated or may_be_dated) and bool(_DIVIDER.fullmatch(key.lower()))

    return [key for key in names if not only_divides(key)]


def _refuse_lost_names(folder: str, files: Sequence[str], headers: list[str]) -> None:
    """Files of one firm each, with nothing but their paths to say whose, would run together."""
    steps = (file.rpartition(".")[0].split("/")[1:] for file in files)
    names = {"/".join(step for step in own if not _NO_NAME.fullmatch(step)) for own in steps}
    if len(names) > 1 and any(map(is_field, headers)) and all(id_rank(h) is None for h in headers):
        raise InputError(
            f"{folder}: its files have no column of ids, and names such as {quoted(max(names))} "
            "may be ids or not.\nName each folder as in ticker=ALPHA, or put the files "
            f"straight in a folder {folder.partition('.')[0]}, each under its id."
        )
