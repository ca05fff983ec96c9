"""A refused or failed build says why, and leaves the last warehouse as it was."""

import json
import pickle
import shutil
import signal

import duckdb
import pytest

import tailhouse
from helpers import CHECKOUT, Warehouse, assert_refused, run_cli
from tailhouse.dbt.invoking import manifest_file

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
    assert ("enforced contract" in finished.stderr) == (name == "entities")
    assert "Traceback" not in finished.stderr
    assert contents(study) == before


def test_a_hook_and_a_warning_test_that_are_added_to_a_model_take_effect(study, tmp_path):
    # The package finds the dbt project beside itself, so a copy of both can be edited safely.
    checkout = tmp_path / "checkout"
    for folder in ("warehouse", "dbt_project"):
        shutil.copytree(CHECKOUT / folder, checkout / folder)
    for name in ("dbt_project.yml", "profiles.yml"):
        shutil.copy(CHECKOUT / name, checkout)
    hooked = {"marts/study/prices.sql": "view", "marts/study/entities.sql": "table"}
    for file, kind in hooked.items():
        with (checkout / "dbt_project/models" / file).open("a") as model:
            model.write(f"{{{{ config(post_hook=\"insert into main.runs values ('{kind}')\") }}}}")
    warning = "{{ config(severity='warn') }} from {{ ref('entities') }}"
    (checkout / "dbt_project/tests/no_entities.sql").write_text(warning)
    with duckdb.connect(study / "tailhouse.duckdb") as connection:
        connection.execute("create table runs (kind text)")

    # The second build leaves out every view that has no hook.
    for seed in (1, 2):
        settings = ["--set=measures=[]", f"--set=seed={seed}"]
        finished = run_cli("build", study, *settings, PYTHONPATH=checkout / "warehouse")
        assert "The test no_entities found 2 wrong row(s)" in finished.stdout, finished.stderr
    runs = Warehouse(study / "tailhouse.duckdb").rows("runs")
    assert list(runs.kind) == ["table", "table", "view", "view"]


@pytest.mark.parametrize(
    ("name", "code"),
    [
        ("prices_is_sound", "from main_raw.request"),
        ("int_spans", "select error('no good') as x"),
        ("entities", "select 1 as name"),
    ],
    ids=["data test", "model", "contract"],
)
def test_a_failure_in_dbt_leaves_the_last_warehouse(study, tmp_path, name, code):
    manifest = pickle.loads(manifest_file().read_bytes())
    [node] = (node for node in manifest["nodes"].values() if node.name == name)
    node.raw_code = code
    cache = shutil.copytree(manifest_file().parent, tmp_path / "cache" / "tailhouse")
    (cache / manifest_file().name).write_bytes(pickle.dumps(manifest))
    assert_fails_and_leaves_the_last_warehouse(study, name, XDG_CACHE_HOME=cache.parent)


def test_ctrl_c_stops_the_build_and_the_next_one_works(study):
    def interrupt(step, *_):
        if step == "int_covar_qr":
            signal.raise_signal(signal.SIGINT)

    before = contents(study)
    with pytest.raises(KeyboardInterrupt):
        tailhouse.build(study, progress=interrupt)
    assert contents(study) == before
    tailhouse.build(study)
    assert contents(study) != before
