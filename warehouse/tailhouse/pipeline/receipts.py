"""Answer a build command at once, if nothing has changed since it last ended well.

`freshness` decides the same from the warehouse alone, but only after a second of imports. So this
module imports no library, and in any doubt leaves the decision to that one.
"""

import json
import os
import sys
from collections.abc import Mapping, Sequence
from contextlib import suppress
from hashlib import file_digest, sha256
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from tailhouse.cache import cache_file, keep
from tailhouse.project import PACKAGE, project_folder

Stamps = dict[str, list[int]]


def answer_on_receipt(arguments: Sequence[str]) -> str | None:
    if arguments[:1] != ["build"]:
        return None
    try:
        receipt = json.loads(_receipt_of(arguments).read_bytes())
        study, warehouse = Path(receipt["study"]), Path(receipt["warehouse"])
        is_same = (
            receipt["surroundings"] == surroundings(study, warehouse)
            and receipt["built"] == stamps_of(warehouse)
            and all(_hash_of(study / file) == own for file, own in receipt["hashes"].items())
        )
        return receipt["answer"] if is_same else None
    except (OSError, ValueError, KeyError, TypeError):
        return None


def surroundings(study: Path, warehouse: Path) -> Stamps:
    """The study's entries, Tailhouse's code, and the folders into which libraries are installed."""
    statistics: Any = find_spec("tailhouse_models")
    project = project_folder()
    code = [PACKAGE, Path(statistics.origin).parent, project / "dbt_project"]
    entries = [
        path for path in _entries(str(study), depth=2) if not path.startswith(str(warehouse))
    ]
    return _stamps(
        *entries,
        *(path for folder in code for path in _entries(str(folder), depth=9)),
        str(project / "dbt_project.yml"),
        *(path for path in sys.path if path.endswith("-packages")),
    )


def stamps_of(warehouse: Path) -> Stamps:
    """They change with any write to it."""
    return _stamps(str(warehouse), f"{warehouse}.wal")


def note_intact(warehouse: Path, stamps: Stamps) -> None:
    """Remember that, with these stamps, the file held just what its last build wrote."""
    keep(_note_of(warehouse), json.dumps(stamps).encode(), most=200)


def is_known_intact(warehouse: Path) -> bool:
    try:
        return bool(json.loads(_note_of(warehouse).read_bytes()) == stamps_of(warehouse))
    except (OSError, ValueError):
        return False


def _note_of(warehouse: Path) -> Path:
    return cache_file(f"{sha256(bytes(warehouse)).hexdigest()[:24]}.intact")


def write_receipt(
    study: Path, warehouse: Path, before: Stamps, hashes: Mapping[str, str], answer: str
) -> None:
    """For this process's command. `before` is the surroundings, from before the study was read.

    The hash of a database or a partitioned folder is of no file, so their receipt never holds.
    """
    receipt = {
        "study": str(study),
        "warehouse": str(warehouse),
        "surroundings": before,
        "built": stamps_of(warehouse),
        "hashes": hashes,
        "answer": answer,
    }
    if is_known_intact(warehouse):
        keep(_receipt_of(sys.argv[1:]), json.dumps(receipt).encode())


def _receipt_of(arguments: Sequence[str]) -> Path:
    """Each argument counts with the place that it would name, since a link can be moved."""
    places = [os.path.realpath(argument.rpartition("=")[2]) for argument in arguments]
    key = json.dumps([sys.executable, str(PACKAGE), *arguments, *places])
    return cache_file(f"{sha256(key.encode()).hexdigest()[:24]}.receipt")


def _entries(folder: str, depth: int) -> list[str]:
    found = []
    # The readers will say what is wrong with a folder that cannot be listed.
    with suppress(OSError), os.scandir(folder) as entries:
        for entry in entries:
            if not entry.name.startswith(".") and entry.name != "__pycache__":
                goes_on = depth > 1 and entry.is_dir()
                found += _entries(entry.path, depth - 1) if goes_on else [entry.path]
    return found


def _stamps(*paths: str) -> Stamps:
    states = {path: os.stat(path) for path in paths if os.path.exists(path)}  # noqa: PTH110, PTH116
    # A program can put a file's mtime back, but not its ctime.
    return {
        path: [own.st_ino, own.st_size, own.st_mtime_ns, own.st_ctime_ns]
        for path, own in states.items()
    }


def _hash_of(file: Path) -> str:
    with file.open("rb") as content:
        return file_digest(content, "sha256").hexdigest()
