"""dbt's own tools see the lineage from file to page, and another project can read the marts."""

import re
import shutil
from pathlib import Path

import duckdb
import yaml

from helpers import CHECKOUT, Warehouse, run_cli, run_dbt
from tailhouse.pipeline.freshness import stored_mark
from tailhouse.project import model_names
from tailhouse.study.readers.schemas import INPUT_SCHEMAS

MODELS = CHECKOUT / "dbt_project" / "models"


def test_the_site_has_every_input_mart_and_page(tiny, tmp_path):
    before = tiny.path.read_bytes()
    finished = run_cli("docs", tiny.path, "--out", tmp_path / "site.html")
    assert finished.returncode == 0, finished.stderr
    page = (tmp_path / "site.html").read_text("utf-8")
    for name in INPUT_SCHEMAS:
        assert re.search(rf'"source.tailhouse.study.{name}": ?\["model.tailhouse.stg_', page), name
    assert re.search(r'"exposure.tailhouse.app": ?\["model.tailhouse.', page)
    assert re.search(r'"type": ?"DOUBLE", ?"index": ?\d+, ?"name": ?"delta_covar"', page)
    assert tiny.path.read_bytes() == before


def test_the_exposures_list_the_marts_that_the_app_names():
    code = "".join(file.read_text("utf-8") for file in (CHECKOUT / "app").rglob("*.py"))
    read = {
        mart
        for mart in model_names("marts")
        if re.search(rf'(from|join)\s+{mart}\b|"{mart}"', code)
    }
    exposures = yaml.safe_load((MODELS / "marts" / "_exposures.yml").read_text("utf-8"))[
        "exposures"
    ]
    for exposure in exposures:
        assert {f"ref('{mart}')" for mart in read} <= set(exposure["depends_on"])


def test_the_manuals_recipe_for_another_project(tiny, tmp_path):
    page = (CHECKOUT / "docs" / "guide" / "own-stack.md").read_text("utf-8")
    files = dict(re.findall(r"```\w*\n(?:#|--) (my-project/\S+)\n(.*?)```", page, re.S))
    assert len(files) == 3
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    (study := tmp_path / "my-study").mkdir()
    with duckdb.connect(shutil.copy(tiny.path, study)) as connection:
        connection.execute(
            "create table notes (x int); comment on table notes is '{{ 1 / 0 }} {% if'"
        )

    project = tmp_path / "my-project"
    for _ in range(2):
        assert (
            run_cli("sources", study, "--out", project / "models" / "tailhouse.yml").returncode == 0
        )
    finished = run_dbt("build", scratch=tmp_path, folder=project)
    assert finished.returncode == 0, finished.stdout
    with duckdb.connect(project / "desk.duckdb") as desk:
        [(count,)] = desk.execute("select count(*) from latest_var").fetchall()
    assert count == len(tiny.query("from value_at_risk qualify date = max(date) over ()")) > 0
    assert run_cli("sources", study, "--out", project / "profiles.yml").returncode == 2


def test_plain_dbt_selects_on_a_new_file_with_a_model_and_a_variable_of_ones_own(tiny, tmp_path):
    """The package is laid out as the manual says. Its second model breaks its contract."""
    for name in ("dbt_project.yml", "profiles.yml"):
        shutil.copy(CHECKOUT / name, tmp_path)
    shutil.copytree(CHECKOUT / "dbt_project", tmp_path / "dbt_project")
    contract = {"contract": {"enforced": True}}
    broken = {"name": "broken", "config": contract, "columns": [{"name": "x", "data_type": "date"}]}
    files = {
        "dbt_project.yml": "name: desk",
        "models/counts.sql": """
            select
                (select count(*) from {{ ref('returns') }}) as returns,
                (select count(*) from {{ source('study', 'prices') }}) as prices,
                {{ var('my_flag') }} as flag
        """,
        "models/broken.sql": "select 1 as x",
        "models/broken.yml": yaml.safe_dump({"models": [broken]}),
    }
    for name, text in files.items():
        (file := tmp_path / "dbt_packages" / "desk" / name).parent.mkdir(
            parents=True, exist_ok=True
        )
        file.write_text(text)

    def build(chosen, file):
        places = {"TAILHOUSE_STUDY": tiny.path.with_name("study"), "TAILHOUSE_DB": file}
        options = [f"--select={chosen}", "--vars={my_flag: true}"]
        return run_dbt("build", *options, scratch=tmp_path, folder=tmp_path, **places)

    finished = build("+counts", tmp_path / "tailhouse.duckdb")
    assert finished.returncode == 0, finished.stdout
    assert list(Warehouse(tmp_path / "tailhouse.duckdb").row("counts")) == [58, 30, True]

    file = Path(shutil.copy(tiny.path, tmp_path))
    assert stored_mark(file)
    finished = build("broken", file)
    assert finished.returncode == 1 and "enforced contract" in finished.stdout
    assert not stored_mark(file), "the next build would trust what this run left out"
