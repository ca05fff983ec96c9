"""Make one compiled model's table or view, as its materialization does under plain dbt."""

from types import ModuleType
from typing import Any

from duckdb import DuckDBPyConnection

from tailhouse.dbt.plan import Step
from tailhouse.errors import BuildError
from tailhouse.text.sql import identifier, literal


def materialize(step: Step, session: DuckDBPyConnection, writer: DuckDBPyConnection) -> None:
    """A Python model reads through `session`, while `writer` takes the rows that it gives."""
    for hook in step.pre_hooks:
        session.execute(hook)
    query = step.code
    if step.language == "python":
        rows, query = _run_python(step, session), "from model_rows"
        writer.register("model_rows", rows)
        if step.materialized == "fits":
            writer.register("no_rows", rows.schema.empty_table())
            writer.execute(f"create table if not exists {step.place} as from no_rows")
            writer.execute(f"insert into {step.place} {query}")
            return

    if step.materialized == "incremental":
        writer.execute(empty_table(step))
        writer.execute(f"create temp table new_rows as (\n{query}\n)")
        _check_contract(step, writer, "new_rows")
        if step.unique_key:
            same = (f"old.{name} is not distinct from new.{name}" for name in step.unique_key)
            replaced = f"exists (from new_rows as new where {' and '.join(same)})"
            writer.execute(f"delete from {step.place} as old where {replaced}")
        writer.execute(f"insert into {step.place} by name from new_rows")
    else:
        writer.execute(f"create or replace {step.materialized} {step.place} as (\n{query}\n)")
        _check_contract(step, writer, step.place)
    if step.description is not None:
        writer.execute(f"begin; {_comments(step, step.description)}; commit")


def renew_changed_rows(step: Step, writer: DuckDBPyConnection) -> None:
    writer.execute(f"delete from {step.place} where {step.remade_where}")
    writer.execute(f"insert into {step.place} (\n{step.code}\n)")


def empty_table(step: Step) -> str:
    """For an incremental model, whose YAML must give its columns."""
    columns = ", ".join(f"{identifier(own.name)} {own.data_type}" for own in step.columns)
    return f"create table if not exists {step.place} ({columns})"


def _run_python(step: Step, session: DuckDBPyConnection) -> Any:
    module = ModuleType(step.name)
    exec(compile(step.code, f"{step.name}.py", "exec"), vars(module))
    return module.model(module.dbtObj(lambda name: session.sql(f"from {name}")), session)


def _check_contract(step: Step, writer: DuckDBPyConnection, relation: str) -> None:
    if step.has_contract:
        rows = writer.sql(f"from {relation}")
        made = ", ".join(f"{n} {kind}" for n, kind in zip(rows.columns, rows.types, strict=True))
        promised = ", ".join(f"{c.name} {writer.type(str(c.data_type))}" for c in step.columns)
        if made != promised:
            raise BuildError(f"It breaks its contract: it has ({made}), not ({promised})")


def _comments(step: Step, description: str) -> str:
    kind = "view" if step.materialized == "view" else "table"
    texts = {f"{kind} {step.place}": description}
    texts |= {f"column {step.place}.{identifier(c.name)}": c.description for c in step.columns}
    return ";".join(f"comment on {part} is {literal(text)}" for part, text in texts.items())
