"""Change a warehouse in a copy, so that readers and failures only ever see a whole one."""

import os
import shutil
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager, contextmanager, nullcontext
from pathlib import Path
from tempfile import mkdtemp

import duckdb

from tailhouse.errors import BuildError
from tailhouse.store.digests import record_digests
from tailhouse.store.macros import refuse_clashing_macros
from tailhouse.store.opening import FILE_NAME, IS_WINDOWS, OpenForWritingError, attach
from tailhouse.store.ownership import refuse_name_clashes, transplant

# How long to wait for a writer to close the file. A finished build has more to lose.
SECONDS_BEFORE, SECONDS_AFTER = 2, 60

Stamp = list[tuple[int, int, int]]


@contextmanager
def replacing(warehouse: Path, scratch: Path) -> Iterator[Path]:
    """Yield a copy in the scratch folder. If the block ends well, it takes the file's place."""
    try:
        if _retired(warehouse).exists() and not warehouse.exists():
            _retired(warehouse).replace(warehouse)  # a build was killed between two renames
        with _keeping_writers_out(warehouse, SECONDS_BEFORE):
            stamp, copy = _stamp_of(warehouse), _copy_into(scratch, warehouse)
        with _flushing(copy):
            yield copy
        while True:
            if _log_of(copy).exists():
                raise BuildError("DuckDB could not finish the new warehouse. Is the disk full?")
            with _keeping_writers_out(warehouse, SECONDS_AFTER):
                if _stamp_of(warehouse) in (stamp, []):
                    _put_in_place(copy, warehouse)
                    return
                # Someone has written to it meanwhile, so our tables move into a copy of theirs.
                built, stamp, copy = copy, _stamp_of(warehouse), _copy_into(scratch, warehouse)
            transplant(built, copy)
            record_digests(copy)
            built.unlink()
    except OSError as error:
        raise BuildError(f"Cannot write {warehouse}: {error.strerror}.") from error
    except duckdb.Error as error:
        raise BuildError(f"Cannot write {warehouse}: {error}") from error


@contextmanager
def _flushing(copy: Path) -> Iterator[None]:
    """Send the copy to the disk meanwhile, or DuckDB would wait for all of it as it closes."""
    if IS_WINDOWS or not copy.exists():
        yield
        return
    # To close any handle of a file drops this process's locks on it, so this one outlasts DuckDB's.
    with copy.open("rb") as file, ThreadPoolExecutor(1) as thread:
        flushed = thread.submit(os.fsync, file)
        yield
        flushed.result()


def _put_in_place(copy: Path, warehouse: Path) -> None:
    """The old file's log would be replayed into the new one, so it goes, unless the swap fails."""
    log, aside = _log_of(warehouse), copy.with_name("old log")
    try:
        if log.exists():
            log.replace(aside)
        try:
            copy.replace(warehouse)
        except PermissionError:
            if not IS_WINDOWS:
                raise
            _replace_open_file(copy, warehouse)
    finally:
        if copy.exists() and aside.exists():
            aside.replace(log)


def _replace_open_file(copy: Path, warehouse: Path) -> None:
    """Windows replaces no open file. DuckDB 2 lets its file be renamed; other readers must go."""
    retired, deadline = _retired(warehouse), time.monotonic() + SECONDS_AFTER
    while True:
        try:
            warehouse.replace(retired)
            break
        except PermissionError:
            if time.monotonic() > deadline:
                raise BuildError(
                    f"Another program holds {warehouse} open, so Windows will not replace it.\n"
                    "Close it there, and build again."
                ) from None
            time.sleep(0.2)
    try:
        copy.replace(warehouse)
    finally:
        # In the scratch folder, it goes as soon as its readers allow.
        retired.replace(warehouse if copy.exists() else copy.with_name("retired"))


def _retired(warehouse: Path) -> Path:
    return warehouse.with_name(f".{warehouse.name}.old")


def _keeping_writers_out(warehouse: Path, patience: float) -> AbstractContextManager[object]:
    """An open reader does that. What a writer wrote after the swap would go to the old file."""
    if not _stamp_of(warehouse):
        return nullcontext()
    deadline = time.monotonic() + patience
    while True:
        try:
            return attach(warehouse)
        except OpenForWritingError:
            if time.monotonic() > deadline:
                raise
            time.sleep(0.2)


def _stamp_of(warehouse: Path) -> Stamp:
    """It changes with any write. Empty if there is nothing to keep."""
    if not warehouse.exists() or warehouse.stat().st_size == 0:
        return []
    states = [file.stat() for file in (warehouse, _log_of(warehouse)) if file.exists()]
    return [(state.st_ino, state.st_size, state.st_mtime_ns) for state in states]


def _copy_into(scratch: Path, warehouse: Path) -> Path:
    """The copy always has the same name, because DuckDB names the catalog after the file."""
    scratch.mkdir(exist_ok=True)
    copy = Path(mkdtemp(dir=scratch), FILE_NAME)
    if _stamp_of(warehouse):
        if _log_of(warehouse).exists():
            shutil.copy(_log_of(warehouse), _log_of(copy))
        shutil.copy(warehouse, copy)
        with attach(copy) as connection:
            refuse_clashing_macros(connection, warehouse)
            refuse_name_clashes(connection, warehouse)
    return copy


def _log_of(database: Path) -> Path:
    return database.with_name(database.name + ".wal")
