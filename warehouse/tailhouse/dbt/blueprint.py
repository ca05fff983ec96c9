"""What a run of every model teaches, so that later runs can leave most of them out.

A view stays as it is whatever the study, and the tables of a measure that is off stay empty. So
once their definitions are known, dbt need run neither.
"""

from collections.abc import Iterator
from graphlib import TopologicalSorter
from itertools import chain
from pathlib import Path

import duckdb
from dbt.contracts.graph.manifest import Manifest
from dbt.contracts.graph.nodes import ModelNode
from pydantic import BaseModel, ValidationError

from tailhouse.cache import cache_file, keep
from tailhouse.dbt.fingerprints import product_version
from tailhouse.store.ownership import definitions, our_places

# No build remakes this mart, so it may bear one analyst's changes.
LOG = '"main"."builds"'


class Blueprint(BaseModel):
    empty_warehouse: str  # as SQL
    tests: dict[str, str]  # each data test's query, which gives the rows that are wrong

    @classmethod
    def of(
        cls, built: duckdb.DuckDBPyConnection, manifest: Manifest, tests: dict[str, str]
    ) -> "Blueprint":
        made = definitions(built, "tailhouse", our_places())
        nodes = {node.unique_id: node for node in models(manifest)}
        parents = {key: sorted(nodes.keys() & node.depends_on.nodes) for key, node in nodes.items()}
        places = (place_of(nodes[key]) for key in TopologicalSorter(parents).static_order())
        views = [made.views[place] for place in places if place in made.views]
        made.tables.pop(LOG)
        made.comments.pop(LOG, None)
        comments = chain.from_iterable(made.comments.values())
        script = [made.schemas_and_macros, *made.tables.values(), *views, *comments]
        return cls(empty_warehouse=";\n".join(script), tests=tests)

    @classmethod
    def cached(cls) -> "Blueprint | None":
        try:
            return cls.model_validate_json(_file().read_bytes())
        except (OSError, ValidationError):
            return None

    def save(self) -> None:
        keep(_file(), self.model_dump_json().encode(), most=5)


def _file() -> Path:
    return cache_file(f"{product_version()}.blueprint")


def models(manifest: Manifest) -> Iterator[ModelNode]:
    return (node for node in manifest.nodes.values() if isinstance(node, ModelNode))


def place_of(model: ModelNode) -> str:
    return f'"{model.schema}"."{model.name}"'
