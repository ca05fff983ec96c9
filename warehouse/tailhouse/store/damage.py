"""Tell a damaged warehouse from any other failure, and say how to get a sound one."""

import re
import shlex
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path

import duckdb

from tailhouse.errors import InputError, TailhouseError

# DuckDB has no class of error for damage, and finds it only in the blocks that a query reads.
_SIGNS = re.compile(
    r"Corrupt (database|WAL) file|Could not read (all|enough) bytes|not a valid DuckDB database"
    r"|Failure while replaying WAL|Serialization Error|Data Corruption"
)


class DamagedError(InputError):
    """The file cannot be read as a database, in whole or in part."""


def is_damage(error: Exception) -> bool:
    return isinstance(error, DamagedError) or bool(_SIGNS.search(str(error)))


@contextmanager
def explaining_damage(warehouse: Path) -> Iterator[None]:
    """Around anything that reads the warehouse, or a copy of it."""
    try:
        yield
    except (duckdb.Error, TailhouseError, OSError) as error:
        if is_damage(error):
            raise damaged(warehouse) from error
        raise


def damaged(warehouse: Path) -> DamagedError:
    """The new name is free, and a study takes it for no input. The log must move with its file."""
    names = (f"{warehouse.stem}-damaged-{number}.duckdb" for number in count(1))
    aside = next(place for place in map(warehouse.with_name, names) if not place.exists())
    ends = ["", ".wal"] if Path(f"{warehouse}.wal").exists() else [""]
    moves = (_move(f"{warehouse}{end}", f"{aside}{end}") for end in ends)
    return DamagedError(
        f"{warehouse} is damaged, or is no DuckDB file. It is left as it is.\n"
        "Restore it from a backup. Or set it aside, and `tailhouse build` makes a new one:\n"
        f"{' && '.join(moves)}\n"
        "Keep that file if it held tables of your own: a DuckDB client may still read them."
    )


def _move(source: str, target: str) -> str:
    if sys.platform == "win32":
        return f'move "{source}" "{target}"'
    return shlex.join(["mv", source, target])
