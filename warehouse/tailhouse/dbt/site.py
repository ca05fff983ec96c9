"""dbt's own documentation site, as one file that opens offline."""

import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

import duckdb
from dbt.cli.main import dbtRunner

from tailhouse.cache import cache_file
from tailhouse.dbt.invoking import invoke, working_on
from tailhouse.errors import InputError
from tailhouse.store.destination import refuse_harm_by_file
from tailhouse.store.opening import FILE_NAME, reading
from tailhouse.store.ownership import create_views, definitions, our_places


def write_site(warehouse: Path, out: Path | None) -> Path:
    page = out or cache_file("dbt-docs.html")
    if page.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"Cannot write the site to {page}.\nName an .html file.")
    if out is not None:
        refuse_harm_by_file(out, warehouse, "<title>dbt Docs</title>")
    with TemporaryDirectory() as name:
        scratch = Path(name)
        # dbt opens its file for writing, so it gets one with the same tables and no rows.
        with reading(warehouse) as connection:
            made = definitions(connection, "tailhouse", our_places())
        with duckdb.connect(scratch / FILE_NAME) as empty:
            empty.execute(";".join([made.schemas_and_macros, *made.tables.values()]))
            create_views(empty, list(made.views.values()))
        with working_on(scratch / FILE_NAME):
            invoke(dbtRunner(), ["docs", "generate", "--static"], scratch)
        try:
            page.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(scratch / "static_index.html", page)
        except OSError as error:
            raise InputError(f"Cannot write {page}: {error.strerror}.") from None
    return page
