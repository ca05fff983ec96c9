"""A build leaves out what has no work, and ends as if it had not."""

import os
import shutil
from pathlib import Path

import duckdb
import pytest

import tailhouse
from helpers import Warehouse, run_cli, studies
from helpers.changes import differences
from helpers.options import default_settings
from tailhouse.cli.progress import time_left
from tailhouse.dbt.running import run_dbt
from tailhouse.fitting import kernels
from tailhouse.pipeline import progress
from tailhouse.registry import FAMILIES
from tailhouse_models import warming

CATALOG = """
    select schema_name, table_name, column_name, data_type, comment from duckdb_columns()
    where not internal
    union all select schema_name, table_name, null, 'table', comment from duckdb_tables()
    where schema_name != 'main_staging'
    -- DuckDB prints an EXCLUDE's columns in any order.
    union all select schema_name, view_name, null,
        regexp_split_to_array(sql, '[ ,()]').list_sort()::text, comment
    from duckdb_views() where not internal
    order by all
"""


def test_skipping_views_and_measures_that_are_off_changes_nothing(complete, tmp_path):
    """With every input present: from scratch, and over a warehouse that had every measure."""
    study, steps = studies.complete().write(tmp_path / "study"), []
    settings = {"measures": [], "headline_method": None}
    shutil.copy(complete.path, tmp_path / "over.duckdb")
    every, fresh, over = (
        Warehouse(
            tailhouse.build(
                study,
                tmp_path / f"{name}.duckdb",
                settings,
                full_refresh=name == "every",
                progress=lambda step, *_, name=name: steps.append((name, step)),
            )
        )
        for name in ("every", "fresh", "over")
    )
    assert [name for name, own in steps if own == "covar"] == ["every"]
    for step in ("int_covar_qr", "int_bootstrap_draws", "cds_shares"):
        assert [name for name, own in steps if own == step] == ["every", "over"]
    for skipping in (fresh, over):
        assert not differences(skipping, every)
        assert skipping.query(CATALOG).equals(every.query(CATALOG))


FAULTS = {
    "value_at_risk": "insert into int_var_qr from int_var_qr where level = 0.05 limit 1",
    "covar": "update int_covar_qr set date = null",
    "covar_static": "update int_static_covar set covar = 'nan'",
    "headline": "insert into main.headline from main.headline",
}


def test_the_data_tests_find_each_planted_fault(complete, tmp_path):
    file = Path(shutil.copy(complete.path, tmp_path))
    with duckdb.connect(file) as connection:
        connection.execute(";".join(["use main_intermediate", *FAULTS.values()]))
    tests = [f"{mart}_is_sound" for mart in FAULTS]
    results = run_dbt(["test", "--select", *tests, "returns_is_sound"], file)
    assert {result.name: result.status for result in results} == dict.fromkeys(tests, "fail")


def test_a_repeated_command_builds_nothing_until_anything_changes(tiny, tmp_path):
    study = shutil.copytree(tiny.path.with_name("study"), tmp_path / "study")
    warehouse, prices = shutil.copy(tiny.path, study), study / "prices.csv"

    def is_up_to_date(levels="[0.15, 0.05]"):
        return "Nothing has changed" in run_cli("build", study, "--set", f"levels={levels}").stdout

    assert [is_up_to_date(), is_up_to_date("[7]")] == [True, False]
    with duckdb.connect(warehouse) as connection:
        connection.execute("create table mine as select 1")
    assert is_up_to_date()

    (study / "returns.csv").touch()
    assert not is_up_to_date()
    (study / "returns.csv").unlink()
    before = prices.stat()
    prices.write_text(prices.read_text().replace("2022-03-02", "2022-13-02"))
    os.utime(prices, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert not is_up_to_date()


def test_only_the_solvers_of_a_studys_measures_are_compiled_ahead():
    def needed(*measures):
        return set(
            kernels.needed_solvers(default_settings().model_copy(update={"measures": measures}))
        )

    assert needed("qr") == {"simplex", "moving_tails"}
    assert needed(*FAMILIES) == set(kernels.SOLVERS) == warming.PROBLEMS.keys()
    for solver in kernels.SOLVERS:
        warming.warm(solver)


def test_the_time_left_follows_the_fits_and_leaves_out_those_that_are_kept(monkeypatch):
    clock = [0.0]
    monkeypatch.setattr(progress.time, "monotonic", lambda: clock[0])
    for name in ("STEP_SECONDS", "READING_SHARE"):
        monkeypatch.setattr(progress, name, 0)
    tracker = progress.Tracker(seconds={"slow": 400, "quick": 100})
    tracker.on_event("started", ["slow", 2])
    assert tracker.seconds_left is None
    tracker.on_event("fitted", ["slow", 1, 2, 2])  # one of two that are missing; two are kept
    clock[0] = 60
    assert tracker.seconds_left == pytest.approx(120)
    assert [time_left(s) for s in (120, 33)] == [", about 2 min left", ", about 35 s left"]
