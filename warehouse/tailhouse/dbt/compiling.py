"""Have dbt parse and compile the project."""

from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import duckdb
from dbt.cli.main import dbtRunner

from tailhouse.dbt.invoking import invoke, working_on
from tailhouse.dbt.materializing import empty_table
from tailhouse.dbt.plan import Column, DataTest, Plan, Step
from tailhouse.store.opening import FILE_NAME


def compile_project(scratch: Path) -> Plan:
    with TemporaryDirectory(dir=scratch) as name, working_on(Path(name, FILE_NAME)):
        folder = Path(name)
        manifest = invoke(dbtRunner(), ["parse", "--no-partial-parse"], folder)
        models = [node for node in manifest.nodes.values() if node.resource_type == "model"]
        # A build makes these tables before it runs their models, so `is_incremental()` holds.
        with duckdb.connect(folder / FILE_NAME) as connection:
            for model in (own for own in models if own.config.materialized == "incremental"):
                connection.execute(f'create schema if not exists "{model.schema}"')
                connection.execute(empty_table(_step(model)))
        manifest.unit_tests, manifest.exposures = {}, {}
        results = invoke(dbtRunner(manifest), ["compile", "--threads=1"], folder)
    nodes = sorted((result.node for result in results), key=lambda node: node.name)
    return Plan(
        steps={node.name: _step(node) for node in nodes if node.resource_type == "model"},
        tests={node.name: _test(node) for node in nodes if node.resource_type == "test"},
    )


def _test(test: Any) -> DataTest:
    return DataTest(query=test.compiled_code, models=[ref.name for ref in test.refs])


def _step(model: Any) -> Step:
    config, key = model.config, model.config.unique_key or []
    # A table with no description would be taken for an analyst's, and not replaced.
    description = (model.description or "A mart.") if config.persist_docs else None
    return Step(
        name=model.name,
        place=f'"{model.schema}"."{model.name}"',
        folders=model.fqn[:-1],
        parents=sorted({ref.name for ref in model.refs}),
        materialized=config.materialized,
        language="python" if model.language == "python" else "sql",
        code=model.compiled_code or "",
        pre_hooks=[hook.sql for hook in config.pre_hook],
        unique_key=[key] if isinstance(key, str) else key,
        survives_refresh=config.full_refresh is False,
        has_contract=config.contract.enforced,
        description=description,
        columns=[
            Column(name=own.name, data_type=own.data_type, description=own.description)
            for own in model.columns.values()
        ],
        remade_where=config.meta.get("remade_where"),
        is_tested_by_date=config.meta.get("tested_by_date", False),
        dated_rows_read=config.meta.get("dated_rows_read"),
    )
