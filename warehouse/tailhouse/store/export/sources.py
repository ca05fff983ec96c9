"""A sources.yml, by which another dbt project reads a warehouse's tables."""

from pathlib import Path

import yaml

from tailhouse.errors import InputError
from tailhouse.store.destination import refuse_harm_by_file
from tailhouse.store.export.catalog import choose_tables
from tailhouse.store.opening import reading, warehouse_file

HEADING = "# Written by `tailhouse sources`. The profile attaches the warehouse as `tailhouse`.\n"


def write_sources(study: Path, out: Path) -> int:
    """Returns how many tables it declares."""
    warehouse = warehouse_file(study)
    refuse_harm_by_file(out, warehouse, HEADING.strip())
    with reading(warehouse) as connection:
        tables, _ = choose_tables(connection, [])
    declared = [
        {
            "name": _text(table.name),
            "description": _text(table.description),
            "columns": [
                {
                    "name": _text(c.name),
                    "data_type": c.type.lower(),
                    "description": _text(c.description),
                }
                for c in table.columns
            ],
        }
        for table in tables
    ]
    source = {"name": "tailhouse", "database": "tailhouse", "schema": "main", "tables": declared}
    text = yaml.safe_dump({"sources": [source]}, sort_keys=False, allow_unicode=True, width=100)
    try:
        out.parent.mkdir(parents=True, exist_ok=True)
        out.write_text(HEADING + text, encoding="utf-8")
    except OSError as error:
        raise InputError(f"Cannot write {out}: {error.strerror}.") from None
    return len(tables)


def _text(text: str) -> str:
    """dbt reads each string as Jinja, in which only an opening brace can start anything."""
    return text.replace("{", "{{ '{' }}")
