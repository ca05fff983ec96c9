"""Show an older warehouse with the marts that came later, and leave its file as it is."""

import yaml
from duckdb import DuckDBPyConnection
from jinja2 import Environment

from tailhouse import registry
from tailhouse.project import project_folder
from tailhouse.store.formats import marts_added_since, stored_version

# In the order in which they read one another.
DERIVED = (
    "methods", "cds_ranks", "unranked", "rankings", "ranking_backtests", "headline_history",
    "headline",
)  # fmt: skip
_RATE = dict.fromkeys(["hit_rate_low", "hit_rate_high"], "double")
_RATES = _RATE | {f"figure_{name}": kind for name, kind in _RATE.items()}
# The columns that came later than their marts. A file that lacks them shows them as null.
LATER_COLUMNS = {
    "backtests": _RATE
    | dict.fromkeys(["expected_violations", "mean_error", "p_value"], "double")
    | {"passes": "boolean", "loss_ratio_low": "double", "loss_ratio_high": "double"},
    "scoreboard": _RATE | {"hit_rate_p": "double"},
    "rankings": _RATES,
    "verdict_history": _RATES,
}
SETTINGS = "create temp view stg_settings as from main_staging.stg_settings"
# What those marts read and a build before version 3 did not make: unset, null or empty.
STAND_INS = """
    create temp view stg_settings as
    select *, null::double as source_level, null::varchar as headline_method
    from main_staging.stg_settings;

    create temp view int_score_sums as select *, date as last_date from entity_scores;

    create temp table int_rank_errors (entity_id text, method text, draw bigint, error double);
    create temp table int_ranking_backtests (
        measure text, method text, outcome text, event text, n bigint, correlation double,
        std_error double, p_value double, top_three double, best_naive text,
        naive_correlation double, difference double, difference_error double, difference_p double,
        known_from date
    );
"""


def add_later_marts(connection: DuckDBPyConnection) -> None:
    """As temporary views, from the same SQL that dbt would run; or empty, if they need new fits."""
    _add_later_columns(connection)
    marts, project = marts_added_since(stored_version(connection)), project_folder() / "dbt_project"
    derived = [mart for mart in DERIVED if mart in marts]
    for mart in (mart for mart in marts if mart not in derived):
        [file] = project.glob(f"models/marts/*/{mart}.yml")
        [model] = yaml.safe_load(file.read_text(encoding="utf-8"))["models"]
        columns = ", ".join(f"{own['name']} {own['data_type']}" for own in model["columns"])
        connection.execute(f"create temp table {mart} ({columns})")
    if not derived:
        return
    connection.register("stg_methods", registry.as_table())
    connection.execute(STAND_INS if "rankings" in derived else SETTINGS)
    macros = [
        project / "macros" / name for name in ("registry.sql", "settings.sql", "backtests.sql")
    ]
    context = {"ref": str, "config": lambda **_: "", "var": lambda _: registry.PLAIN}
    for mart in derived:
        files = [*macros, *project.glob(f"models/marts/*/{mart}.sql")]
        source = "".join(file.read_text(encoding="utf-8") for file in files)
        sql = Environment(extensions=["jinja2.ext.do"]).from_string(source).render(context)
        connection.execute(f"create temp view {mart} as {sql}")


def _add_later_columns(connection: DuckDBPyConnection) -> None:
    stored = """
        select table_name, list(column_name) from duckdb_columns()
        where database_name = 'tailhouse' and schema_name = 'main' and list_contains(?, table_name)
        group by all
    """
    for mart, present in connection.execute(stored, [list(LATER_COLUMNS)]).fetchall():
        later = LATER_COLUMNS[mart].items()
        if nulls := [f"null::{kind} as {name}" for name, kind in later if name not in present]:
            select = f"select *, {', '.join(nulls)} from tailhouse.main.{mart}"
            connection.execute(f"create temp view {mart} as {select}")
