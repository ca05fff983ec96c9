"""Sizes far above real use, past which a file is refused before it can exhaust the machine."""

from tailhouse.errors import InputError

FILE_BYTES = 1_000_000_000
COLUMNS = 20_000
UNPACKED_BYTES = 1_000_000_000
CELLS = 200_000_000
WORKBOOK_CELLS = 100_000_000  # calamine reads no more
QUERY_SECONDS = 600
YAML_BYTES = 1_000_000
YAML_DEPTH = 20
YAML_VALUES = 100_000


def refuse_above(limit: int, size: int, file: str, unit: str) -> None:
    if size > limit:
        raise InputError(
            f"{file}: {size:,} {unit} are over the limit of {limit:,}.\n"
            "Make it smaller. An input can be split into a folder of files."
        )
