"""Plain dbt, from the checkout, gives what `tailhouse build` gives."""

import json
import shutil

import pytest

from helpers import Study, Warehouse, run_dbt, studies
from helpers.tables import assert_frames_close


@pytest.fixture(scope="module")
def plain(complete, tmp_path_factory):
    """`complete` again: with its settings in --vars, and on one thread."""
    scratch, study = tmp_path_factory.mktemp("dbt"), studies.complete()
    folder = Study(study.inputs).write(scratch / "a study")
    warehouse = Warehouse(scratch / "by_dbt.duckdb")
    settings = json.dumps(study.settings | {"threads": 1})

    def dbt(*command):
        finished = run_dbt(
            *command,
            "--threads=1",
            f"--vars={settings}",
            scratch=scratch,
            TAILHOUSE_STUDY=folder,
            TAILHOUSE_DB=warehouse.path,
        )
        assert finished.returncode == 0, finished.stdout[-4000:] + finished.stderr

    dbt("build")
    shutil.copy(scratch / "target" / "run_results.json", scratch / "build_results.json")
    dbt("docs", "generate", "--no-compile")
    with warehouse.held_open() as opened:
        yield opened


def test_dbt_build_on_one_thread_gives_the_marts_of_tailhouse_build_on_two(plain, complete):
    assert plain.marts() == complete.marts()
    assert not plain.rows("covar").empty
    for mart in sorted(complete.marts().keys() - {"builds"}):
        assert_frames_close(plain.rows(mart), complete.rows(mart), rtol=1e-11, atol=1e-14, obj=mart)


def test_dbt_build_passes_data_tests_and_unit_tests(plain):
    results = json.loads(plain.path.with_name("build_results.json").read_text())["results"]
    outcomes = {(result["unique_id"].split(".")[0], result["status"]) for result in results}
    outcomes -= {("exposure", "no-op"), ("operation", "success")}
    assert outcomes == {("model", "success"), ("test", "pass"), ("unit_test", "pass")}


def test_dbt_docs_catalogue_every_mart(plain):
    catalog = json.loads((plain.path.with_name("target") / "catalog.json").read_text())
    assert {f"model.tailhouse.{mart}" for mart in plain.marts()} <= set(catalog["nodes"])
    assert not catalog["errors"]
