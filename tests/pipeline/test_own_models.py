"""An analyst's own dbt models are built with the marts, and only when asked for."""

import shutil

import duckdb
import pandas as pd
import pytest

import tailhouse
from helpers import Warehouse, run_cli, studies
from tailhouse.store.export import export_marts
from tailhouse.study.scaffold import write_example

pytestmark = pytest.mark.xdist_group("own models")

FILES = {
    "deep/losses.sql": "{{ config(materialized='view') }} "
    "from {{ ref('returns') }} where {{ is_loss() }}",
    "macros/is_loss.sql": "{% macro is_loss() %} period_return < 0 {% endmacro %}",
    "counted.py": "def model(dbt, session):\n    return dbt.ref('losses').count('*')",
    "tests/no_gains.sql": "from {{ ref('losses') }} where period_return > 0",
    "tests/few.sql": "{{ config(severity='warn') }} from {{ ref('entities') }}",
}


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    return folder


@pytest.fixture(scope="module")
def first(tmp_path_factory):
    folder = studies.tiny().write(tmp_path_factory.mktemp("own") / "study")
    write(write_example(folder), FILES)
    (folder / "study.yml").write_text("measures: []")
    finished = run_cli("build", folder, "--models", folder / "models")
    assert finished.returncode == 0, finished.stderr
    assert "few.sql: the test few found 2 wrong row(s)" in finished.stdout
    return folder


@pytest.fixture
def study(first, tmp_path):
    folder = shutil.copytree(first, tmp_path / "study")
    (folder / "models" / "tests" / "few.sql").unlink()
    return folder


def test_they_are_built_described_and_exported(first, tmp_path):
    warehouse = Warehouse(first / "tailhouse.duckdb")
    returns = warehouse.rows("returns", entity_id="ONLY").period_return
    assert warehouse.row("worst_periods", entity_id="ONLY").worst_return == returns.min()
    assert warehouse.row("counted").iloc[0] == 2 * (returns < 0).sum()
    assert warehouse.rows("data_issues", kind="unused_file").empty
    run_cli("export", first, "--out", tmp_path / "out")
    assert len(pd.read_parquet(tmp_path / "out" / "losses.parquet")) == 2 * (returns < 0).sum()
    assert "with its worst period" in next((tmp_path / "out").glob("*.md")).read_text("utf-8")


def test_without_the_flag_they_are_stale_until_it_is_given_again(study):
    file = study / "tailhouse.duckdb"
    with (study / "prices.csv").open("a") as prices:
        prices.write("2022-04-12,36\n")
    for _ in range(2):
        assert "now stale: counted, worst_periods." in run_cli("build", study).stdout
    assert Warehouse(file).rows("worst_periods").worst_return.min() > -0.1

    def meanwhile(step, *_):
        if step == "int_panel":
            with duckdb.connect(file) as connection:
                connection.execute("create table notes as select 1 as one")

    tailhouse.build(study, full_refresh=True, models=study / "models", progress=meanwhile)
    assert Warehouse(file).rows("worst_periods").worst_return.max() < -0.1
    assert Warehouse(file).row("notes").one == 1
    assert run_cli("build", study).stdout.splitlines() == [
        f"Nothing has changed: {file} is up to date."
    ]


def test_no_export_has_a_stale_table_or_a_view_of_one(study, tmp_path):
    def exported():
        export_marts(study, tmp_path / "out", None, [])
        files = {file.stem for file in (tmp_path / "out").iterdir()}
        return files & {"counted", "worst_periods", "losses", "over", "twice_over", "unrelated"}

    with duckdb.connect(study / "tailhouse.duckdb") as connection:
        connection.execute("""
            create view "over" as select Counted.* from entities, main.Counted;
            create view twice_over as from entities cross join "over";
            create view unrelated as select 1 as one, counted from (select 2 as counted)
        """)
    assert len(exported()) == 6

    (study / "models" / "counted.py").unlink()
    with pytest.warns(UserWarning, match="stale: counted, over, twice_over"):
        tailhouse.build(study, models=study / "models")
    assert exported() == {"worst_periods", "losses", "unrelated"}

    with pytest.warns(UserWarning, match="worst_periods"):
        tailhouse.build(study, settings={"end_date": "2022-04-01"})
    assert exported() == {"losses", "unrelated"}
    with pytest.raises(tailhouse.InputError, match="worst_periods is stale"):
        export_marts(study, tmp_path / "out.xlsx", None, ["worst_periods"])


@pytest.mark.parametrize(
    ("hook", "phrase"),
    [("delete from builds", "main.builds"), ("create macro ln(x) as 0", r"ln\(x\)")],
)
def test_a_hook_cannot_change_the_marts(study, hook, phrase):
    before = (study / "tailhouse.duckdb").read_bytes()
    write(study / "models", {"hooked.sql": f"{{{{ config(post_hook='{hook}') }}}} select 1 as one"})
    with pytest.raises(tailhouse.TailhouseError, match=phrase):
        tailhouse.build(study, models=study / "models")
    assert (study / "tailhouse.duckdb").read_bytes() == before


@pytest.mark.parametrize(
    ("name", "text", "error", "phrase"),
    [
        (
            "deep/bad.sql",
            "select nothing from {{ ref('returns') }}",
            tailhouse.BuildError,
            "nothing",
        ),
        ("bad.py", "def model(dbt, session):\n    return 1 / 0", tailhouse.BuildError, "division"),
        ("bad.sql", "from {{ ref('int_panel') }}", tailhouse.BuildError, "int_panel"),
        ("bad.yml", "models: [", tailhouse.BuildError, "yntax"),
        ("tests/bad.sql", "from {{ ref('worst_periods') }}", tailhouse.BuildError, "2 wrong row"),
        ("Covar.sql", "select 1", tailhouse.InputError, "name of a model"),
        ("notes.sql", "select 1", tailhouse.InputError, "no model of yours made"),
    ],
)
def test_one_that_fails_names_its_file_and_changes_nothing(study, name, text, error, phrase):
    file, models = study / "tailhouse.duckdb", write(study / "models", {name: text})
    with duckdb.connect(file) as connection:
        connection.execute("create table notes as select 1 as one")
    before = file.read_bytes()
    with pytest.raises(error, match=phrase) as raised:
        tailhouse.build(study, models=models)
    assert any(way in str(raised.value) for way in (str(models / name), f"own: {name}", "own.bad "))
    assert file.read_bytes() == before


def test_nothing_in_a_study_turns_them_on(study):
    (study / "study.yml").write_text("models: models")
    with pytest.raises(tailhouse.InputError, match="'models' is not a setting"):
        tailhouse.build(study)


def test_data_frames_build_what_their_files_do(first, tmp_path):
    built = tailhouse.build(studies.tiny().inputs, tmp_path / "frames.duckdb", {"measures": []})
    for mart in ("returns", "value_at_risk", "return_stats"):
        expected = Warehouse(first / "tailhouse.duckdb").rows(mart)
        pd.testing.assert_frame_equal(Warehouse(built).rows(mart), expected)
