"""A build leaves out what has no work, and ends as if it had not."""

import os
import shutil

import duckdb
import pytest

import tailhouse
from helpers import Warehouse, run_cli, studies
from helpers.changes import differences
from helpers.options import default_settings
from tailhouse.cli.progress import time_left
from tailhouse.dbt import kernels, progress
from tailhouse.dbt.changes import Changes
from tailhouse.dbt.data_tests import run_data_tests
from tailhouse.dbt.plan import current_plan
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
    for step in ("int_covar_qr", "int_bootstrap_draws", "cds_shares", "covar"):
        assert [name for name, own in steps if own == step] == ["every"]
    for skipping in (fresh, over):
        assert not differences(skipping, every)
        assert skipping.query(CATALOG).equals(every.query(CATALOG))


@pytest.mark.parametrize(
    ("fault", "test"),
    [
        ("insert into int_var_qr from int_var_qr where level = 0.05 limit 1", "value_at_risk_key"),
        ("update int_covar_qr set date = null", "covar_key"),
        ("update int_covar_qr set covar = 'nan'", "finite_covar_"),
        ("insert into main.headline from main.headline", "headline_key"),
    ],
)
def test_the_batch_of_data_tests_finds_a_planted_fault(complete, tmp_path, fault, test):
    plan = current_plan(tmp_path)
    batch = (
        plan.model_copy(update={"tests": {test: plan.tests[test]}}),
        Changes(plan, is_update=False),
    )
    with duckdb.connect(shutil.copy(complete.path, tmp_path)) as connection:
        run_data_tests(connection, *batch)
        connection.execute(f"use main_intermediate; {fault}; use main")
        with pytest.raises(tailhouse.BuildError, match=f"{test} failed: .* wrong row"):
            run_data_tests(connection, *batch)


def test_a_repeated_command_is_answered_at_once_until_anything_changes(tiny, tmp_path):
    study = shutil.copytree(tiny.path.with_name("study"), tmp_path / "study")
    warehouse, prices = shutil.copy(tiny.path, study), study / "prices.csv"

    def is_at_once(levels="[0.15, 0.05]"):
        finished = run_cli("build", study, "--set", f"levels={levels}", PYTHONPROFILEIMPORTTIME=1)
        assert ("Nothing has changed" in finished.stdout) == (finished.returncode == 0)
        return "numpy" not in finished.stderr

    assert [is_at_once(), is_at_once(), is_at_once("[7]")] == [False, True, False]
    with duckdb.connect(warehouse) as connection:
        connection.execute("create table mine as select 1")
    assert [is_at_once(), is_at_once()] == [False, True]

    (study / "returns.csv").touch()
    assert not is_at_once()
    (study / "returns.csv").unlink()
    before = prices.stat()
    prices.write_text(prices.read_text().replace("2022-03-02", "2022-13-02"))
    os.utime(prices, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert not is_at_once()


def test_only_the_solvers_of_a_studys_measures_are_compiled_ahead():
    def needed(*measures):
        return set(
            kernels.needed_solvers(default_settings().model_copy(update={"measures": measures}))
        )

    assert needed("qr") == {"simplex", "moving_tails", "louvain"}
    assert needed(*FAMILIES) == set(kernels.SOLVERS) == warming.PROBLEMS.keys()
    for solver in kernels.SOLVERS:
        warming.warm(solver)


def test_the_time_left_follows_the_fits_and_leaves_out_those_that_are_kept(monkeypatch):
    clock = [0.0]
    monkeypatch.setattr(progress.time, "monotonic", lambda: clock[0])
    for name in ("STEP_SECONDS", "MARTS_SHARE", "TESTS_SHARE"):
        monkeypatch.setattr(progress, name, 0)
    tracker = progress.Tracker(seconds={"slow": 400, "quick": 100})
    tracker.expect(["slow", "quick"])
    assert tracker.seconds_left is None
    with tracker.following_fits():
        next(progress.reported("slow", iter("ab"), missing=2, kept=2))
    clock[0] = 60
    assert tracker.seconds_left == pytest.approx(120)
    assert [time_left(s) for s in (120, 33)] == [", about 2 min left", ", about 35 s left"]
