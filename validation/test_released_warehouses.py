"""A warehouse that each format version's own commit built, with an analyst's table and view."""

import os
import shutil
import subprocess
import sys
import tarfile
from io import BytesIO

import duckdb
import pandas as pd
import pytest

import tailhouse
from helpers import CHECKOUT, Warehouse, assert_refused, run_cli
from helpers.changes import SEED, ChangingStudy, differences
from helpers.studies import EVERY_METHOD
from tailhouse.store.changes import Changes, querying
from tailhouse.store.formats import FORMAT_VERSION

COMMITS = {1: "876ffc5", 2: "4d20b72", 3: "d784e5a", 4: "578acb6"}
# The settings that each version was the first to have.
LATER = {
    2: ("srisk", "spillover", "bootstrap"),
    3: ("source_level", "headline_method", "fhs", "cocaviar"),
    4: ("measures", "qrf.engine", "cds.network_limit", *EVERY_METHOD, "contagion", "default"),
    5: (
        "link_dates",
        "full_sample",
        "nnqr.model_selection",
        "srisk.beta",
        "horizons",
        "scenarios",
        "alerts",
    ),
}
ADDITIONS = """
    create table my_notes as select entity_id, 'watch' as note from entities;
    create view my_risks as
    select entity_id, note, min(var) as worst from value_at_risk join my_notes using (entity_id)
    group by all;
"""
INNER_TABLES = """
    select table_schema, table_name from information_schema.tables
    where table_schema != 'main' order by all
"""


def build_with(commit, study, folder):
    archive = subprocess.run(["git", "archive", commit], cwd=CHECKOUT, capture_output=True)
    if archive.returncode:
        pytest.skip(f"This checkout lacks the commit {commit}.")
    with tarfile.open(fileobj=BytesIO(archive.stdout)) as files:
        files.extractall(folder, filter="data")
    path = os.pathsep.join(str(folder / root) for root in ("warehouse", "models_py", "app"))
    command = [sys.executable, "-m", "tailhouse", "build", study]
    subprocess.run(command, env=os.environ | {"PYTHONPATH": path}, cwd=folder, check=True)
    return Warehouse(study / "tailhouse.duckdb")


def test_every_earlier_format_has_its_commit():
    assert set(range(1, FORMAT_VERSION)) <= COMMITS.keys()


@pytest.mark.parametrize("version", COMMITS)
def test_it_opens_whole_and_an_update_keeps_the_analysts_work(version, tmp_path):
    study = ChangingStudy(SEED)
    later = tuple(name for first, names in LATER.items() if version < first for name in names)
    study.settings = {k: v for k, v in study.settings.items() if not k.startswith(later)}
    folder = study.now().write(tmp_path / "study")
    old = build_with(COMMITS[version], folder, tmp_path / "code")
    with duckdb.connect(old.path) as connection:
        connection.execute(ADDITIONS)
        names = [name for (name,) in connection.execute("show tables").fetchall()]
        stored = {name: connection.execute(f"from {name} order by all").df() for name in names}
    assert list(stored["builds"].format_version) == [version]

    for name, rows in stored.items():
        pd.testing.assert_frame_equal(old.rows(name), rows, obj=name)
    finished = run_cli("export", old.path, "--out", tmp_path / "export")
    assert f"Wrote {len(stored)} table(s)" in finished.stdout, finished.stderr
    assert_refused(
        run_cli("report", old.path, "--out", tmp_path / "report.html"), "tailhouse build"
    )

    study.append(2)
    updated = study.now().build(folder)
    assert list(updated.rows("builds").format_version) == [version, FORMAT_VERSION]
    with updated.connect() as connection:
        changes = Changes.of(querying(connection))
    assert (changes.since.number, changes.build.number) == (1, 2)
    assert "prices" not in set(changes.inputs.input)
    if version >= 3:
        kept = updated.rows("published_figures", build=1, figure="contribution")
        assert sorted(kept.value) == sorted(stored["headline"].contribution)
    assert len(updated.query("from main_raw.input_history where first_build = 1")) > 500
    pd.testing.assert_frame_equal(updated.rows("my_notes"), stored["my_notes"])
    assert list(updated.rows("my_risks").entity_id) == list(stored["my_risks"].entity_id)

    ours = Warehouse(shutil.copy(updated.path, tmp_path / "ours.duckdb"))
    with duckdb.connect(ours.path) as connection:
        connection.execute("drop view my_risks; drop table my_notes")
    fresh = Warehouse(tailhouse.build(folder, tmp_path / "fresh.duckdb"))
    assert not differences(ours, fresh)
    pd.testing.assert_frame_equal(ours.query(INNER_TABLES), fresh.query(INNER_TABLES))
