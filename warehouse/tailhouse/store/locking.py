"""Let one build at a time work on a warehouse, in a scratch folder beside it."""

import fcntl
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from tailhouse.errors import InputError


@contextmanager
def sole_builder(warehouse: Path) -> Iterator[Path]:
    """Yield the path of a scratch folder, cleared of whatever a killed build left there.

    The system releases the lock however its holder ends, so none is ever stale.
    """
    if warehouse.is_dir():
        raise InputError(f"{warehouse} is a folder. Name a file in it, such as tailhouse.duckdb.")
    lock, scratch = (warehouse.with_name(f".{warehouse.name}.{end}") for end in ("lock", "build"))
    try:
        warehouse.parent.mkdir(parents=True, exist_ok=True)
        descriptor = _acquire(lock)
    except BlockingIOError:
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
        with suppress(OSError):
            lock.unlink()
        os.close(descriptor)


def _acquire(lock: Path) -> int:
    while True:
        descriptor = os.open(lock, os.O_RDWR | os.O_CREAT, 0o666)
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError:
            os.close(descriptor)
            raise
        # The last holder may have removed the file between our opening and locking it.
        if os.fstat(descriptor).st_nlink:
            return descriptor
        os.close(descriptor)
