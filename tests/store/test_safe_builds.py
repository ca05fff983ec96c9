"""A refused or failed build says why, and leaves the last warehouse as it was."""

import json
import os
import shutil
import subprocess
import sys

import duckdb
import pytest

import tailhouse
from helpers import CHECKOUT, assert_refused, run_cli
from tailhouse.dbt.plan import current_plan, plan_file

TWO_PRICES = "date,A\n2022-03-01,10\n2022-03-02,11\n2022-03-02,12\n"


@pytest.fixture
def study(tiny, tmp_path):
    """A study that holds a good warehouse."""
    folder = shutil.copytree(tiny.path.with_name("study"), tmp_path / "my study")
    shutil.copy(tiny.path, folder)
    return folder


def contents(folder):
    return {path.name: path.is_file() and path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize(
    ("files", "options", "phrases"),
    [
        ({"prices.csv": ""}, [], ["prices.csv", "empty"]),
        ({"prices.csv": TWO_PRICES}, [], ["prices.csv", "2022-03-02"]),
        ({"study.yml": "windw: 100"}, [], ["study.yml", "windw", "window"]),
        ({"study.yml": "levels: [0.95]"}, [], ["study.yml", "levels", "0.05"]),
        ({}, ["--set", "windw=100"], ["windw", "window"]),
        ({}, ["--set", "levels=[0.95]"], ["levels", "0.05"]),
    ],
    ids=["empty", "two prices", "unknown key", "level", "unknown --set", "level by --set"],
)
def test_bad_input_is_refused(study, files, options, phrases):
    for name, text in files.items():
        (study / name).write_text(text)
    before = contents(study)
    assert_refused(run_cli("build", study, *options), *phrases)
    assert contents(study) == before


def test_python_callers_get_an_input_error(study):
    with pytest.raises(tailhouse.InputError, match="levels"):
        tailhouse.build(study, settings={"levels": [0.95]})


def write_notes(path):
    path.write_text("Notes that must not be lost.\n")


def write_other_database(path):
    with duckdb.connect(path) as connection:
        connection.execute("create table covar as select 1 as mine")


@pytest.mark.parametrize("write", [write_notes, write_other_database])
def test_a_foreign_file_at_out_is_refused_and_left_alone(study, tmp_path, write):
    out = tmp_path / "theirs.duckdb"
    write(out)
    before = contents(tmp_path)
    assert_refused(run_cli("build", study, "--out", out), "theirs.duckdb")
    assert contents(tmp_path) == before


def test_a_rebuild_replaces_the_figures_and_keeps_the_history(cds_only, tiny):
    assert not tiny.rows("returns").empty
    assert cds_only.rows("returns").empty
    inputs = [list(json.loads(hashes)) for hashes in cds_only.rows("builds").input_hashes]
    assert inputs == [["prices.csv"], ["cds.csv"]]
    assert set(contents(cds_only.path.parent)) == {"cds.csv", "tailhouse.duckdb"}


def test_with_out_nothing_is_written_but_that_file(tiny):
    assert set(contents(tiny.path.with_name("study"))) == {"prices.csv"}
    assert set(contents(tiny.path.parent)) == {"study", "tailhouse.duckdb"}


def assert_fails_and_leaves_the_last_warehouse(study, name, **variables):
    before = contents(study)
    finished = run_cli("build", study, **variables)
    assert finished.returncode == 1
    assert f"{name} failed" in finished.stderr
    assert ("breaks its contract" in finished.stderr) == (name == "events")
    assert "Traceback" not in finished.stderr
    assert contents(study) == before


def test_an_edited_mart_is_compiled_again(tmp_path):
    # The package finds the dbt project beside itself, so a copy of both can be broken safely.
    checkout = tmp_path / "checkout"
    for folder in ("warehouse", "dbt_project"):
        shutil.copytree(CHECKOUT / folder, checkout / folder)
    for name in ("dbt_project.yml", "profiles.yml"):
        shutil.copy(CHECKOUT / name, checkout)
    mart = checkout / "dbt_project" / "models" / "marts" / "study" / "events.sql"
    asking = [sys.executable, "-c", "from tailhouse.dbt import plan; print(plan.plan_file().name)"]
    variables = os.environ | {"PYTHONPATH": str(checkout / "warehouse")}
    before, again = (subprocess.check_output(asking, env=variables) for _ in range(2))
    mart.write_text("select 1 as name from {{ ref('stg_request') }}")
    assert before == again != subprocess.check_output(asking, env=variables)


@pytest.mark.parametrize(
    "name", ["prices_key", "int_spans", "events"], ids=["data test", "model", "contract"]
)
def test_a_failure_in_what_dbt_compiled_leaves_the_last_warehouse(study, tmp_path, name):
    plan = current_plan(tmp_path)
    if name in plan.tests:
        plan.tests[name].query = "from main_staging.stg_request"
    elif plan.steps[name].has_contract:
        plan.steps[name].code = "select 1 as name"
    else:
        plan.steps[name].code = "select error('no good') as x"
    cache = shutil.copytree(plan_file().parent, tmp_path / "cache" / "tailhouse")
    (cache / plan_file().name).write_text(plan.model_dump_json(), encoding="utf-8")
    assert_fails_and_leaves_the_last_warehouse(study, name, XDG_CACHE_HOME=cache.parent)


def test_a_failing_callback_stops_the_build_and_the_next_one_works(study):
    def interrupt(step, *_):
        if step == "int_covar_qr":
            raise KeyboardInterrupt

    before = contents(study)
    with pytest.raises(KeyboardInterrupt):
        tailhouse.build(study, progress=interrupt)
    assert contents(study) == before
    tailhouse.build(study)
    assert contents(study) != before
