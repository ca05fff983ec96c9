"""Older warehouses are migrated, newer ones refused, and older clients can read ours."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import duckdb
import pytest

import tailhouse
from helpers import Warehouse, assert_refused, run_cli
from helpers.changes import differences
from tailhouse.store.formats import FORMAT_VERSION, marts_added_since
from tailhouse_app.marts import Marts

OLD_CLIENT = Path(sys.prefix, "duckdb-1")

LATER_TABLES = {"headline_history", "verdict_history", "group_links", "group_risk", "alerts"}
LATER_TABLES |= {"horizon_backtests", "scenario_backtests", "published_figures"}
# Version 1 kept no fits between builds, and so did not count them.
BACK_TO_VERSION_1 = """
    create or replace table builds as
    select * exclude (fitted_to, tasks_fitted, tasks_kept, number, label, code_version)
        replace (1::bigint as format_version)
    from builds;
    comment on table builds is 'One row for each build of this warehouse.';
    create or replace table main_intermediate.int_var_qr as
    select * exclude (note, fit_key, fitted_at) from main_intermediate.int_var_qr;
    drop table main_intermediate.int_full_fit;
    comment on table main_staging.stg_settings is null;
    drop schema main_raw cascade;
    drop view methods; drop view cds_ranks; drop view unranked; drop table rankings;
    drop view ranking_backtests; drop table headline;
    create table main_intermediate.int_lives as from main_intermediate.int_listed_periods;
    create table mine as select 1 as one;
    drop macro table srisk_change;
""" + "".join(
    f"drop {'table' if mart in LATER_TABLES else 'view'} {mart};" for mart in marts_added_since(3)
)

READ_EVERYTHING = """
import duckdb, json, sys
connection = duckdb.connect(sys.argv[1], read_only=True)
names = [name for (name,) in connection.sql("show tables").fetchall()]
counts = {n: connection.sql(f"select count(columns(*)) from {n}").fetchall()[0] for n in names}
connection.sql("select srisk_at(1.2, 900, 100, 0.4, 0.08)").fetchall()
connection.sql("from srisk_change('2020-12-01', '2021-02-01')").fetchall()
print(json.dumps([duckdb.__version__, counts]))
"""


def edited_copy(warehouse, folder, sql):
    folder.mkdir(exist_ok=True)
    file = Path(shutil.copy(warehouse.path, folder))
    with duckdb.connect(file) as connection:
        connection.execute(sql)
    return file


def test_version_1_opens_as_it_is_and_a_build_migrates_it(tiny, tmp_path):
    old = Warehouse(edited_copy(tiny, tmp_path, BACK_TO_VERSION_1))
    assert old.rows("returns").equals(tiny.rows("returns"))

    tailhouse.build(tiny.path.with_name("study"), old.path, {"levels": [0.15, 0.05]})
    log = old.rows("builds")
    assert list(log.format_version) == [1, FORMAT_VERSION]
    assert list(log.number) == [1, 2]
    assert list(log.tasks_fitted.isna()) == [True, False]
    assert old.query("from duckdb_columns() where table_name = 'builds' and comment is null").empty
    assert old.row("mine").one == 1
    assert old.query("from duckdb_tables() where table_name = 'int_lives'").empty
    assert not differences(Warehouse(edited_copy(old, tmp_path / "b", "drop table mine")), tiny)


def test_the_app_says_to_build_an_older_warehouse(tiny, tmp_path):
    file = edited_copy(tiny, tmp_path, "update builds set format_version = format_version - 1")
    with pytest.raises(tailhouse.InputError, match="tailhouse build"):
        Marts(file)
    for command in ("report", "docs"):
        assert_refused(run_cli(command, file, "--out", tmp_path / "page.html"), "tailhouse build")


def test_an_analysts_table_under_a_later_marts_name_stops_the_build(tiny, tmp_path):
    mine = "create table methods as select 1 as one; comment on table methods is 'Mine';"
    old = Warehouse(edited_copy(tiny, tmp_path, BACK_TO_VERSION_1 + mine))
    with pytest.raises(tailhouse.InputError, match="under a mart's name: methods"):
        tailhouse.build(tiny.path.with_name("study"), old.path)
    assert old.row("methods").one == 1


def test_a_newer_warehouse_is_refused_and_left_alone(tiny, tmp_path):
    file = edited_copy(tiny, tmp_path, "update builds set format_version = format_version + 1")
    before = file.read_bytes()
    finished = run_cli("build", tiny.path.with_name("study"), "--out", file, "--full-refresh")
    assert_refused(finished, f"format version {FORMAT_VERSION + 1}", "Upgrade")
    with pytest.raises(tailhouse.InputError, match="newer Tailhouse"):
        tailhouse.connect(file)
    assert file.read_bytes() == before
    assert list(tmp_path.iterdir()) == [file]


@pytest.mark.skipif(not OLD_CLIENT.is_dir(), reason="`make test` installs a DuckDB 1.x client")
def test_a_duckdb_1_client_reads_every_mart(demo):
    def read(**variables):
        command = [sys.executable, "-c", READ_EVERYTHING, demo.path]
        finished = subprocess.run(command, env=os.environ | variables, capture_output=True)
        assert finished.returncode == 0, finished.stderr.decode()
        return json.loads(finished.stdout.splitlines()[-1])  # a slow query draws a progress bar

    version, counts = read(PYTHONPATH=str(OLD_CLIENT))
    assert version.startswith("1.")
    assert counts == read()[1]
    assert counts.keys() == demo.marts().keys()
