"""Remember that a file is as its build left it, so that the next need not read every row."""

import json
from hashlib import sha256
from pathlib import Path

from tailhouse.cache import cache_file, keep

Stamp = list[list[int]]


def stamp_of(warehouse: Path) -> Stamp:
    """The inode, size, mtime and ctime of the file and of its log. Any write changes them."""
    files = [warehouse, warehouse.with_name(f"{warehouse.name}.wal")]
    states = [file.stat() for file in files if file.exists()]
    return [[state.st_ino, state.st_size, state.st_mtime_ns, state.st_ctime_ns] for state in states]


def is_same_content(one: Stamp, other: Stamp) -> bool:
    """A rename changes only the ctime."""
    return [part[:-1] for part in one] == [part[:-1] for part in other]


def note_intact(warehouse: Path, stamp: Stamp) -> None:
    keep(_note_of(warehouse), json.dumps(stamp).encode(), most=200)


def is_known_intact(warehouse: Path) -> bool:
    try:
        return bool(json.loads(_note_of(warehouse).read_bytes()) == stamp_of(warehouse))
    except (OSError, ValueError):
        return False


def _note_of(warehouse: Path) -> Path:
    return cache_file(f"{sha256(bytes(warehouse)).hexdigest()[:24]}.intact")
