"""The dbt project as dbt compiles it. No study changes that, so it is cached, and builds run it."""

from collections.abc import Iterator
from graphlib import TopologicalSorter
from pathlib import Path
from typing import Literal

from pydantic import BaseModel, ValidationError

from tailhouse.cache import cache_file, keep
from tailhouse.dbt.fingerprints import library_version
from tailhouse.project import project_files
from tailhouse.store.hashing import fingerprint


class Column(BaseModel):
    name: str
    data_type: str | None
    description: str


class Step(BaseModel):
    """One model. `code` is its query, or its Python with dbt's own `ref` and `this`."""

    name: str
    place: str  # its name in SQL
    folders: list[str]
    parents: list[str]
    materialized: Literal["table", "view", "incremental", "fits"]
    language: Literal["sql", "python"]
    code: str
    pre_hooks: list[str]
    unique_key: list[str]
    survives_refresh: bool
    has_contract: bool
    description: str | None  # None if the warehouse is not to hold it
    columns: list[Column]
    # From the model's `meta`, for changes.py.
    remade_where: str | None = None
    is_tested_by_date: bool = False
    dated_rows_read: str | None = None  # the columns that bear on dated rows, if not all do


class DataTest(BaseModel):
    query: str  # which gives the rows that are wrong
    models: list[str]


class Plan(BaseModel):
    steps: dict[str, Step]
    tests: dict[str, DataTest]

    def in_order(self) -> Iterator[Step]:
        parents = {name: step.parents for name, step in self.steps.items()}
        return (self.steps[name] for name in TopologicalSorter(parents).static_order())


def plan_file() -> Path:
    sources = [*project_files(), Path(__file__), Path(__file__).with_stem("compiling")]
    texts = [(file.parent.name, file.name, file.read_text(encoding="utf-8")) for file in sources]
    libraries = library_version("dbt-core"), library_version("dbt-duckdb")
    return cache_file(f"{fingerprint([texts, libraries]):016x}.plan")


def current_plan(scratch: Path) -> Plan:
    """A cache that is absent or damaged only means that dbt compiles again, in `scratch`."""
    file = plan_file()
    try:
        return Plan.model_validate_json(file.read_bytes())
    except (OSError, ValidationError):
        # dbt takes seconds to import.
        from tailhouse.dbt.compiling import compile_project

        plan = compile_project(scratch)
        keep(file, plan.model_dump_json().encode(), most=5)
        return plan
