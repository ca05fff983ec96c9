"""The empty warehouse, which a run of every model teaches, so that later runs can leave most out.

A view stays as it is whatever the study, and the tables of a measure that is off stay empty.
"""

from contextlib import suppress
from hashlib import sha256
from itertools import chain
from pathlib import Path
from tempfile import TemporaryDirectory

import duckdb

from tailhouse.cache import cache_file, keep
from tailhouse.dbt.fingerprints import product_version
from tailhouse.dbt.plan import Plan
from tailhouse.store.formats import OLD_CLIENTS_CAN_READ
from tailhouse.store.opening import FILE_NAME
from tailhouse.store.ownership import definitions, our_places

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


def keep_blueprint(built: duckdb.DuckDBPyConnection, plan: Plan, scratch: Path) -> None:
    """From a warehouse in which every model has just run."""
    if _file().exists():
        return
    made = definitions(built, "tailhouse", our_places())
    # A table that outlives builds may bear one analyst's changes.
    places = [step.place for step in plan.in_order() if not step.survives_refresh]
    relations = [made.tables.get(place) or made.views[place] for place in places]
    comments = chain.from_iterable(made.comments.get(place, ()) for place in places)
    script = ";\n".join(["begin", made.schemas_and_macros, *relations, *comments, "commit"])
    with TemporaryDirectory(dir=scratch) as folder:
        with duckdb.connect(Path(folder, FILE_NAME), config=OLD_CLIENTS_CAN_READ) as empty:
            empty.execute(script)
        content = Path(folder, FILE_NAME).read_bytes()
    keep(_file(), sha256(content).digest() + content, most=5)


def _file() -> Path:
    return cache_file(f"{product_version()}.empty")
