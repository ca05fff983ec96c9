"""Let one build at a time work on a warehouse, in a scratch folder beside it."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from tailhouse.errors import InputError


@contextmanager
def sole_builder(warehouse: Path) -> Iterator[Path]:
    """Yield the path of a scratch folder, cleared of whatever a killed build left there.

    The system releases the lock however its holder ends, so none is ever stale.
    """
    if warehouse.is_dir():
        raise InputError(f"{warehouse} is a folder. Name a file in it, such as tailhouse.duckdb.")
    file, scratch = (warehouse.with_name(f".{warehouse.name}.{end}") for end in ("lock", "build"))
    lock = FileLock(file, blocking=False)
    try:
        warehouse.parent.mkdir(parents=True, exist_ok=True)
        lock.acquire()
    except Timeout:
        raise InputError(
            f"Another build of {warehouse} is running.\n"
            "Wait for it to end, or build elsewhere with --out FILE."
        ) from None
    except OSError as error:
        raise InputError(
            f"Cannot write in {warehouse.parent}: {error.strerror}.\n"
            "Choose another place with --out FILE."
        ) from None
    try:
        shutil.rmtree(scratch, ignore_errors=True)
        yield scratch
    finally:
        shutil.rmtree(scratch, ignore_errors=True)
        # While it is held, or it might be the next build's. On Windows, the release removes it.
        with suppress(OSError):
            file.unlink()
        lock.release()
