"""No macro, edit or damage gives a wrong mart, and no --out spoils a study."""

import shutil
import subprocess
import sys

import duckdb
import pytest

import tailhouse
from helpers import Warehouse, assert_refused, run_cli
from helpers.changes import differences
from tailhouse.store.destination import refuse_harm_by_file
from tailhouse.store.export import export_marts
from tailhouse.store.export.sources import write_sources

SETTINGS = {"levels": [0.15, 0.05]}


@pytest.fixture
def study(tiny, tmp_path):
    """A study whose warehouse is up to date."""
    folder = shutil.copytree(tiny.path.with_name("study"), tmp_path / "the user's" / "study")
    shutil.copy(tiny.path, folder)
    return folder


def execute(study, sql):
    with duckdb.connect(study / "tailhouse.duckdb") as connection:
        return connection.execute(sql).fetchall()


def rebuilt(study):
    return Warehouse(tailhouse.build(study, settings=SETTINGS))


def contents(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


def test_no_macro_changes_a_view_in_any_client(complete, tmp_path):
    """Every built-in function that has a plain name is hidden."""
    queries = [f"select sum(hash(*columns(*))) from {mart}" for mart in complete.marts()]
    queries = [query.replace("sum(hash", "system.main.sum(system.main.hash") for query in queries]
    queries.append("select srisk_at(1.2, 900, 100, 0.4, 0.08), lrmes_at(1.2, 0.4)")
    with duckdb.connect(shutil.copy(complete.path, tmp_path), config={"threads": 1}) as connection:
        before = [connection.execute(query).fetchall() for query in queries]
        names = connection.execute(
            "select distinct function_name from duckdb_functions() where internal"
        ).fetchall()
        macros = (f'create macro "{name}"(x) as 7' for (name,) in names if name.isidentifier())
        connection.execute(";".join(["begin", *macros, "commit"]))
        assert connection.execute("select avg(1)").fetchall() == [(7,)]
        assert [connection.execute(query).fetchall() for query in queries] == before
    with tailhouse.connect(tmp_path) as connection:
        assert connection.execute("select quarter(1)").fetchall() == [(7,)]


@pytest.mark.parametrize(
    ("macro", "name"),
    [
        ("Quarter(d) as 1", "Quarter"),
        ("max(x) as 99", "max"),
        ("main_intermediate.ln(x) as 0", "ln"),
        ("range(n) as table select 1", "range"),
        ('"-"(a, b) as 0', "-"),
        ("normal_quantile(p) as 0", "normal_quantile"),
        ("srisk_at(x) as x", "srisk_at"),
        ("lrmes_at(beta, market_fall) as beta * market_fall", "lrmes_at"),
    ],
)
def test_a_clashing_macro_stops_a_build_until_the_suggested_line_is_run(study, tiny, macro, name):
    execute(study, f"create or replace macro {macro}")
    before = contents(study)
    with pytest.raises(tailhouse.InputError, match=f"macro of your own .*: {name}\\(") as refusal:
        tailhouse.build(study, settings=SETTINGS, full_refresh=name == "normal_quantile")
    assert contents(study) == before
    execute(study, str(refusal.value).splitlines()[-1])
    if name == "srisk_at":
        assert not differences(rebuilt(study), tiny)
        assert execute(study, "select srisk_at(0, 900, 100, 0.4, 0.5)") == [(400,)]


def test_a_macro_that_could_change_what_is_read_is_refused(study, tmp_path):
    execute(study, "create macro count_star() as 0")
    with pytest.raises(tailhouse.InputError, match="count_star"):
        export_marts(study, tmp_path / "out", None, [])
    execute(study, 'create macro "*"(a, b) as 0')
    with pytest.raises(tailhouse.InputError, match=r"\*\(a, b\)"):
        tailhouse.connect(study)


@pytest.mark.parametrize(
    "edit",
    [
        "update rankings set level = 0.2; delete from entities; insert into headline from headline",
        "update main_intermediate.int_var_qr set var = 2 * var",
        "create or replace view main_intermediate.int_var as select 1 as one",
    ],
    ids=["marts", "fits", "view"],
)
def test_the_next_build_undoes_an_edit(study, tiny, edit):
    assert len(rebuilt(study).rows("builds")) == 1
    execute(study, edit)
    assert not differences(rebuilt(study), tiny)
    assert len(rebuilt(study).rows("builds")) == 2


def test_an_update_refits_only_the_edited_table(study, tmp_path):
    rebuilt(study)
    execute(study, "update main_intermediate.int_var_qr set var = 2 * var")
    settings = SETTINGS | {"var_window": 20}
    updated = Warehouse(tailhouse.build(study, settings=settings))
    fresh = Warehouse(tailhouse.build(study, tmp_path / "fresh.duckdb", settings))
    assert not differences(updated, fresh)
    assert updated.rows("builds").tasks_kept.iloc[-1] > 0


def test_an_analysts_own_work_is_no_edit(study):
    execute(study, "create table mine as from returns; create macro in_percent(x) as 100 * x")
    assert len(rebuilt(study).rows("builds")) == 1


def zero_a_block_of_returns(file):
    with duckdb.connect(file, read_only=True) as connection:
        blocks = "from pragma_storage_info('main_intermediate.int_returns') select max(block_id)"
        [(block,)] = connection.execute(blocks).fetchall()
    with file.open("r+b") as content:
        content.seek(3 * 4096 + block * 2**18)
        content.write(bytes(2**18))


DAMAGE = {
    "cut short": lambda file: file.write_bytes(file.read_bytes()[: file.stat().st_size // 2]),
    "no database": lambda file: file.write_text("Not a database.\n" * 1000),
    "zeroed block": zero_a_block_of_returns,
}


@pytest.mark.skipif(sys.platform == "win32", reason="It runs the remedy in a Unix shell.")
@pytest.mark.parametrize("damage", DAMAGE)
def test_damage_is_named_and_its_remedy_works(study, tiny, tmp_path, damage):
    file = study / "tailhouse.duckdb"
    DAMAGE[damage](file)
    before = file.read_bytes()
    assert_refused(run_cli("sql", study, "from returns"), "is damaged", "mv ")
    with pytest.raises(tailhouse.InputError, match="is damaged"):
        export_marts(study, tmp_path / "out", None, [])
    with pytest.raises(tailhouse.InputError, match="is damaged") as refusal:
        rebuilt(study)
    subprocess.run(str(refusal.value).splitlines()[2], shell=True, check=True)
    assert not differences(rebuilt(study), tiny)
    assert (study / "tailhouse-damaged-1.duckdb").read_bytes() == before


@pytest.mark.parametrize(
    "out",
    [
        "cds.csv", "Market Caps.parquet", "study.yml", "book.xlsx", "cds/all.duckdb",
        "edges.parquet/year=2020/part.parquet", "../link/events.txt", "../elsewhere/more.csv",
    ],
)  # fmt: skip
@pytest.mark.skipif(sys.platform == "win32", reason="Links need a privilege there.")
def test_no_build_writes_an_input(study, out):
    study.with_name("link").symlink_to(study)
    study.with_name("elsewhere").mkdir()
    (study / "state_variables").symlink_to(study.with_name("elsewhere"))
    before = contents(study.parent)
    with pytest.raises(tailhouse.InputError, match=r"input of the study|no workbook"):
        tailhouse.build(study, study / out)
    assert contents(study.parent) == before


def test_no_other_command_writes_an_input_or_replaces_a_users_file(study, tiny):
    (study / "notes.html").write_text("Mine")
    before = contents(study)
    for command in ("report", "docs"):
        assert_refused(run_cli(command, study, "--out", study / "notes.html"), "did not write it")
    for out in ("study.yml", "cds.csv", "cds/deep/sources.yml"):
        with pytest.raises(tailhouse.InputError, match="input of the study"):
            write_sources(tiny.path, study / out)
    assert contents(study) == before
    refuse_harm_by_file(study / "returns.html", tiny.path, "")
