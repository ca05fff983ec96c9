"""Whatever happens during a build, everyone sees the old warehouse or the new one, whole."""

import json
import re
import shutil
import signal
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import duckdb
import pytest

import tailhouse
from helpers import Warehouse, assert_refused, run_cli
from helpers.changes import differences
from tailhouse.store import swap
from tailhouse.store.swap import replacing

pytestmark = pytest.mark.xdist_group("interrupted")

READER = """
import json, pathlib, sys, time, tailhouse
seen = []
print("ready", flush=True)
for is_last in iter(pathlib.Path(sys.argv[2]).exists, None):
    with tailhouse.connect(sys.argv[1]) as warehouse:
        tables = ["builds", "prices", "returns", "main_staging.stg_prices"]
        counts = [warehouse.sql(f"select count(*) from {t}").fetchall()[0][0] for t in tables]
    seen += [counts] * (counts not in seen[-1:])
    if is_last:
        break
    time.sleep(0.5)
print(json.dumps(seen))
"""
OLD, NEW = [1, 30, 58, 30], [2, 31, 60, 31]  # the computed system has returns too

KILLED = """
import os, pathlib, signal, sys, tailhouse
def die(*_):
    os.kill(os.getpid(), signal.SIGKILL)
def progress(step, *_):
    if step == sys.argv[2]:
        die()
if sys.argv[2] == "rename":
    rename = pathlib.Path.replace
    pathlib.Path.replace = lambda a, b: die() if a.suffix == ".duckdb" else rename(a, b)
# With no worker processes, which would hold the pipes open until they idle out.
tailhouse.build(sys.argv[1], settings={"threads": 1}, progress=progress)
"""

LIMITED = """
import resource, sys
from tailhouse.cli.commands import main
resource.setrlimit(resource.RLIMIT_FSIZE, (int(sys.argv.pop()),) * 2)
main()
"""

WRITER = """
import duckdb, os, sys
connection = duckdb.connect(sys.argv[1])
connection.execute(sys.argv[2])
print("written", flush=True)
sys.stdin.read()
os._exit(0)  # as if killed, so that the writes stay in the log
"""

ANALYSTS_WORK = """
    create schema desk;
    create type desk.mood as enum ('calm', 'tense');
    create table notes (id int primary key, mood desk.mood, "the text" text);
    insert into notes values (1, 'tense', 'mine');
    create table desk.links (note int);
    create view losses as select * from returns where period_return < 0;
    create macro in_percent(x) as 100 * x;
    comment on table notes is 'Kept by the desk';
"""


@pytest.fixture
def study(tiny, tmp_path):
    """A study that holds a good warehouse, and one more date than that has."""
    folder = shutil.copytree(tiny.path.with_name("study"), tmp_path / "my study")
    shutil.copy(tiny.path, folder)
    with (folder / "prices.csv").open("a") as prices:
        prices.write("2022-04-12,50\n")
    return folder


def python(script, *arguments, **options):
    command = [sys.executable, "-c", script, *map(str, arguments)]
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    return subprocess.Popen(command, text=True, **pipes, **options)


@contextmanager
def writing(file, sql):
    with python(WRITER, file, sql) as writer:
        assert writer.stdout.readline(), writer.stderr.read()
        yield


@contextmanager
def watching(study):
    """Yields a list, which at the end holds each state that another process saw."""
    seen, stop = [], study.with_name("stop")
    with python(READER, study, stop) as reader:
        reader.stdout.readline()
        try:
            yield seen
        finally:
            stop.touch()
        output, errors = reader.communicate()
    assert not errors
    seen += json.loads(output)


def names_in(folder):
    return {path.name for path in folder.iterdir()}


@pytest.mark.skipif(sys.platform == "win32", reason="It needs Unix's limits and signals.")
def test_kills_and_failed_writes_leave_the_old_one_and_the_next_build_clears_up(study):
    file = study / "tailhouse.duckdb"
    before = file.read_bytes()
    with watching(study) as seen, tailhouse.connect(study) as held_open:
        # Too little room for the copy, and then for the copy to grow.
        for room, cause in [(len(before) // 2, "too large"), (len(before), "too large|disk full")]:
            with python(LIMITED, "build", study, "--set=threads=1", room) as build:
                _, errors = build.communicate()
            assert build.returncode == 1, errors
            assert re.search(cause, errors) and "Traceback" not in errors
            assert names_in(study) == {"prices.csv", "tailhouse.duckdb"}
        for point in ("stg_settings", "int_var_qr", "covar_is_sound", "rename"):
            with python(KILLED, study, point) as build:
                _, errors = build.communicate()
            assert build.returncode == -signal.SIGKILL, errors
            assert ".tailhouse.duckdb.build" in names_in(study)
        assert file.read_bytes() == before

        tailhouse.build(study)
        assert held_open.sql("select count(*) from builds").fetchall() == [(1,)]
    assert seen == [OLD, NEW]
    assert names_in(study) == {"prices.csv", "tailhouse.duckdb"}


def test_an_analysts_work_survives_even_if_written_during_a_full_refresh(study, tiny):
    """And meanwhile a second build is refused."""
    file, second_builds = study / "tailhouse.duckdb", []
    shutil.copy(tiny.path.with_name("study") / "prices.csv", study)
    with writing(file, ANALYSTS_WORK):
        assert_refused(run_cli("build", study), "open for writing", "-readonly")
    assert "tailhouse.duckdb.wal" in names_in(study)

    def meanwhile(step, *_):
        if step == "int_panel":
            second_builds.append(run_cli("build", study))
            with writing(
                file, "insert into notes values (2, 'calm', 'late'); drop table desk.links"
            ):
                pass

    settings = {"levels": [0.15, 0.05]}
    built = Warehouse(
        tailhouse.build(study, settings=settings, full_refresh=True, progress=meanwhile)
    )
    assert_refused(*second_builds, "Another build")
    assert names_in(study) == {"prices.csv", "tailhouse.duckdb"}
    assert list(built.rows("builds").tasks_kept) == [0, 0]
    assert built.rows("builds").tasks_fitted.min() > 0
    assert list(built.rows("notes")["the text"]) == ["mine", "late"]
    assert built.query("select max(in_percent(period_return)) < 0 as ok from losses").ok[0]
    assert built.query("from duckdb_tables() where table_name = 'links'").empty
    assert built.query("select lrmes_at(1, 0.4) as loss").loss[0] == pytest.approx(0.4)

    with duckdb.connect(file) as connection:
        with pytest.raises(duckdb.ConstraintException):
            connection.execute("insert into notes (id) values (1)")
        connection.execute("drop view losses; drop table notes")
    assert not differences(built, tiny)
    described = "select table_name, column_name, comment from duckdb_columns() where not internal"
    assert built.query(f"{described} order by all").equals(tiny.query(f"{described} order by all"))


@pytest.mark.parametrize("comment", ["null", "'Kept by the desk'"])
def test_a_table_of_ones_own_under_a_marts_name_is_not_replaced(study, comment):
    with duckdb.connect(study / "tailhouse.duckdb") as connection:
        connection.execute("create or replace table Scoreboard as select 1 as mine")
        connection.execute(f"comment on table Scoreboard is {comment}")
    assert_refused(run_cli("build", study), "Scoreboard", "Rename")
    assert Warehouse(study / "tailhouse.duckdb").row("scoreboard").mine == 1


def test_a_failed_swap_keeps_what_a_killed_writer_left_in_the_log(study, tmp_path, monkeypatch):
    file, rename = study / "tailhouse.duckdb", Path.replace
    with writing(file, "create table mine as select 1 as one"):
        pass

    def refuse(source, target):
        if target == file:
            raise PermissionError(1, "Operation not permitted")
        return rename(source, target)

    monkeypatch.setattr(Path, "replace", refuse)
    with (
        pytest.raises(tailhouse.BuildError, match="not permitted"),
        replacing(file, tmp_path / "scratch") as copy,
    ):
        duckdb.connect(copy).execute("checkpoint").close()
    assert Warehouse(file).row("mine").one == 1


@pytest.fixture
def as_on_windows(study, monkeypatch):
    """No rename replaces the warehouse. The list's paths cannot be renamed either."""
    file, rename, held = study / "tailhouse.duckdb", Path.replace, []

    def replace(source, target):
        if source in held or (target == file and file.exists()):
            raise PermissionError(13, "Access is denied")
        return rename(source, target)

    monkeypatch.setattr(Path, "replace", replace)
    monkeypatch.setattr(swap, "IS_WINDOWS", True)
    monkeypatch.setattr(swap, "SECONDS_AFTER", 0.3)
    return file, held


def add_table(file, scratch):
    with replacing(file, scratch) as copy:
        duckdb.connect(copy).execute("create table added as select 1 as one").close()


def test_on_windows_an_open_file_is_renamed_away(as_on_windows, tmp_path):
    file, held = as_on_windows
    before = file.read_bytes()
    held.append(file)
    with pytest.raises(tailhouse.BuildError, match="Another program holds"):
        add_table(file, tmp_path / "scratch")
    assert file.read_bytes() == before

    held.clear()
    file.rename(file.with_name(".tailhouse.duckdb.old"))  # as a kill between the renames leaves it
    add_table(file, tmp_path / "scratch")
    assert Warehouse(file).row("added").one == len(Warehouse(file).rows("builds")) == 1
    assert names_in(file.parent) == {"prices.csv", "tailhouse.duckdb"}
