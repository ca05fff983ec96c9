"""Change a warehouse in a copy, so that readers and failures only ever see a whole one."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import mkdtemp

from tailhouse.errors import BuildError, InputError
from tailhouse.warehouse import FILE_NAME, attach


@contextmanager
def replacing(warehouse: Path) -> Iterator[Path]:
    """Yield a copy in a scratch folder. If the block ends well, it takes the warehouse's place.

    The copy always has the same name, because DuckDB names the catalog after the file.
    """
    if warehouse.is_dir():
        raise InputError(f"{warehouse} is a folder. Name a file, such as {warehouse / FILE_NAME}.")
    try:
        warehouse.parent.mkdir(parents=True, exist_ok=True)
        scratch = Path(mkdtemp(prefix=f".{warehouse.name}.build-", dir=warehouse.parent))
    except OSError as error:
        raise InputError(
            f"Cannot write in {warehouse.parent}: {error.strerror}.\n"
            "Choose another place with --out FILE."
        ) from None

    copy = scratch / FILE_NAME
    try:
        if warehouse.exists() and warehouse.stat().st_size > 0:
            _copy_with_log(warehouse, copy)
            attach(copy, shown_as=warehouse).close()
        yield copy
        if _log_of(copy).exists():
            raise BuildError("DuckDB could not finish writing the new warehouse. Is the disk full?")
        # A log left beside the old file would be replayed into the new one.
        _log_of(warehouse).unlink(missing_ok=True)
        copy.replace(warehouse)
    except OSError as error:
        raise BuildError(f"Cannot write {warehouse}: {error.strerror}.") from error
    finally:
        shutil.rmtree(scratch, ignore_errors=True)


def _copy_with_log(source: Path, destination: Path) -> None:
    shutil.copy(source, destination)
    if _log_of(source).exists():
        shutil.copy(_log_of(source), _log_of(destination))


def _log_of(database: Path) -> Path:
    return database.with_name(database.name + ".wal")
