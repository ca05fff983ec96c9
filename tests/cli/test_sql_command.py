"""`tailhouse sql` and `tailhouse.connect`."""

import csv
import json
import shutil

import duckdb
import pytest

import tailhouse
from helpers import assert_refused, run_cli
from helpers.studies import ODD_ID

QUERY = """
    select entity_id, first_date, country, 1 / 3 as third, '[bold]x' as markup
    from entities where entity_id like 'O%'
"""


def answer(*arguments):
    finished = run_cli("sql", *arguments)
    assert (finished.returncode, finished.stderr) == (0, "")
    return finished.stdout


def test_a_table_is_the_default_and_shows_text_as_it_is(daily):
    table = answer(daily.path.parent, QUERY)
    for text in ("entity_id", ODD_ID, "2019-01-01", "0.333", "[bold]x"):
        assert text in table


def test_csv_keeps_every_digit(daily):
    assert list(csv.reader(answer(daily.path, QUERY, "--format", "csv").splitlines())) == [
        ["entity_id", "first_date", "country", "third", "markup"],
        [ODD_ID, "2019-01-01", "", repr(1 / 3), "[bold]x"],
    ]


def test_json_is_a_list_of_records(daily):
    assert json.loads(answer(daily.path, QUERY, "--format", "json")) == [
        {
            "entity_id": ODD_ID,
            "first_date": "2019-01-01",
            "country": None,
            "third": 1 / 3,
            "markup": "[bold]x",
        }
    ]


def test_no_rows_are_still_valid_json(daily):
    assert json.loads(answer(daily.path, "from covar limit 0", "--format", "json")) == []


def test_a_long_table_says_that_it_is_cut_and_csv_is_whole(daily):
    assert "--format csv" in answer(daily.path, "from returns")
    lines = answer(daily.path, "from returns", "--format", "csv").splitlines()
    assert len(lines) == 1 + len(daily.rows("returns"))


def test_a_time_with_a_zone_can_be_printed(daily):
    query = "select timezone('UTC', built_at) as built_at from builds"
    year = daily.row("builds").built_at.year
    assert str(year) in answer(daily.path, query, "--format", "csv")


@pytest.mark.parametrize(
    ("query", "phrase"), [("from covr", "covar"), ("selec 1", "syntax"), (" ", "empty")]
)
def test_a_bad_query_is_refused(daily, query, phrase):
    assert_refused(run_cli("sql", daily.path, query), phrase)


def test_a_study_that_was_never_built_is_refused(tmp_path):
    assert_refused(run_cli("sql", tmp_path, "from covar"), "tailhouse build")
    assert list(tmp_path.iterdir()) == []


def test_a_query_cannot_change_the_warehouse(tiny, tmp_path):
    copy = shutil.copy(tiny.path, tmp_path / "copy.duckdb")
    assert_refused(run_cli("sql", copy, "delete from entities"), "read-only")
    with tailhouse.connect(copy) as connection, pytest.raises(duckdb.Error, match="read-only"):
        connection.execute("drop table entities")
    assert copy.read_bytes() == tiny.path.read_bytes()


def test_a_reader_keeps_its_build_and_a_new_one_sees_the_next(tiny, cds_only, tmp_path):
    path, query = (
        shutil.copy(tiny.path, tmp_path / "w.duckdb"),
        "select min(entity_id) from entities",
    )
    with tailhouse.connect(path) as early:
        shutil.copy(cds_only.path, tmp_path / "next.duckdb").replace(path)
        with tailhouse.connect(path) as late:
            assert late.execute(query).fetchall() == [("A",)]
        assert early.execute(query).fetchall() == [("ONLY",)]
