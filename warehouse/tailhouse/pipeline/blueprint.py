"""A cached, empty warehouse that has every table's schema, and every view.

A first build starts from it, and so need not make the views, or the tables of a family that is off.
"""

from contextlib import suppress
from hashlib import sha256
from itertools import chain
from pathlib import Path
from tempfile import TemporaryDirectory

import duckdb

from tailhouse.cache import cache_file, keep
from tailhouse.fitting.fingerprints import product_version
from tailhouse.store.formats import OLD_CLIENTS_CAN_READ
from tailhouse.store.opening import FILE_NAME
from tailhouse.store.ownership import Definitions, create_views, definitions, our_relations

DIGEST = sha256().digest_size  # it leads the cached file


def start_from_blueprint(database: Path) -> bool:
    """Write the empty warehouse there, if the cache has it whole."""
    try:
        content = _file().read_bytes()
    except OSError:
        return False
    if is_whole := content[:DIGEST] == sha256(content[DIGEST:]).digest():
        database.write_bytes(content[DIGEST:])
    else:
        with suppress(OSError):
            _file().unlink()
    return is_whole


def keep_blueprint(built: duckdb.DuckDBPyConnection, scratch: Path) -> None:
    """Cache the shape of a warehouse in which every model has just run."""
    if _file().exists():
        return
    # The log outlives builds, and so it may have an analyst's columns.
    made = definitions(built, "tailhouse", our_relations() - {("main", "builds")})
    with TemporaryDirectory(dir=scratch) as folder:
        write_empty(Path(folder, FILE_NAME), made)
        content = Path(folder, FILE_NAME).read_bytes()
    keep(_file(), sha256(content).digest() + content, most=5)


def write_empty(database: Path, made: Definitions) -> None:
    with duckdb.connect(database, config=OLD_CLIENTS_CAN_READ) as empty:
        empty.execute(";".join([made.schemas_and_macros, *made.tables.values()]))
        create_views(empty, list(made.views.values()))
        empty.execute(";".join(["begin", *chain.from_iterable(made.comments.values()), "commit"]))


def _file() -> Path:
    return cache_file(f"{product_version()}.empty")
