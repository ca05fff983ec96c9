"""dbt's own documentation site, as one file that opens offline."""

import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

from tailhouse.cache import cache_file
from tailhouse.dbt.running import run_dbt
from tailhouse.errors import InputError
from tailhouse.pipeline.blueprint import write_empty
from tailhouse.store.destination import refuse_harm_by_file
from tailhouse.store.formats import refuse_older
from tailhouse.store.opening import FILE_NAME, reading
from tailhouse.store.ownership import definitions, our_relations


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
            refuse_older(connection, warehouse)
            made = definitions(connection, "tailhouse", our_relations())
        write_empty(scratch / FILE_NAME, made)
        run_dbt(["docs", "generate", "--static"], scratch / FILE_NAME)
        try:
            page.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(scratch / "static_index.html", page)
        except OSError as error:
            raise InputError(f"Cannot write {page}: {error.strerror}.") from None
    return page
