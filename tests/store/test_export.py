"""What is exported reads back as it was stored, and users' text stays text."""

import csv
import shutil

import duckdb
import openpyxl
import pandas as pd
import pytest

from helpers import Warehouse, assert_refused, run_cli
from tailhouse import InputError
from tailhouse.store.export import FileFormat, export_marts, workbook
from tailhouse.study.readers.files import find_files

TEXTS = ["=1+1", "+1", "-1", "@SUM(A1)", "0005", "mailto:a", "<r>x</r>", "{=A1}", "plain"]


@pytest.fixture
def own(tiny, tmp_path):
    """With an analyst's tables too: awkward text, an awkward name, and a broken view."""
    file = shutil.copy(tiny.path, tmp_path / "own.duckdb")
    with duckdb.connect(file) as connection:
        connection.execute('create table "a/b" as select unnest(?) as id, -1.5 as x', [TEXTS])
        connection.execute("create table long_text as select repeat('x', 40000) as text")
        connection.execute("create table gone (x int); create view broken as from gone")
        connection.execute("drop table gone")
    return Warehouse(file)


def test_a_workbook_reads_back(own, tmp_path):
    finished = run_cli("export", own.path, "--out", tmp_path / "out.xlsx")
    assert "broken is left out" in finished.stdout
    assert "long_text: 1 cell(s) are cut" in finished.stdout

    sheets = pd.read_excel(tmp_path / "out.xlsx", sheet_name=None, engine="calamine")
    assert set(sheets["Contents"].table) == set(own.marts()) - {"broken"}
    assert sheets["Contents"].table[0] == "headline"
    assert "period_return" in set(sheets["Columns"].column)
    for mart in ("returns", "covar_static", "value_at_risk"):
        stored = own.rows(mart)
        assert not stored.empty
        stored = stored.astype(dict.fromkeys(stored.select_dtypes("boolean"), float))
        sheets[mart] = sheets[mart].astype(dict.fromkeys(stored.select_dtypes(float), float))
        pd.testing.assert_frame_equal(sheets[mart], stored, check_dtype=False, rtol=1e-14)

    book = openpyxl.load_workbook(tmp_path / "out.xlsx")
    assert {(cell.value, cell.data_type) for cell in book["a_b"]["A"][1:]} == {
        (text, "s") for text in TEXTS
    }
    assert book["returns"].freeze_panes == "A2"
    assert book["returns"]["B2"].number_format == "yyyy-mm-dd"


def test_a_long_table_is_named_as_left_out_or_split_if_asked_for(tiny, tmp_path, monkeypatch):
    monkeypatch.setattr(workbook, "SHEET_ROWS", 25)
    monkeypatch.setattr(workbook, "ROWS_UNASKED", 25)
    out = tmp_path / "out.xlsx"
    _, notes = export_marts(tiny.path, out, None, [])
    assert any(note.startswith("returns: left out") for note in notes)
    sheets = pd.read_excel(out, sheet_name=None, engine="calamine")
    assert "returns" not in sheets
    assert "--table returns" in sheets["Contents"].set_index("table").note["returns"]

    _, notes = export_marts(tiny.path, out, None, ["returns"])
    assert notes == ["returns: split over the sheets returns, returns 2, returns 3."]
    parts = pd.read_excel(out, ["returns", "returns 2", "returns 3"], engine="calamine").values()
    whole = pd.concat(parts, ignore_index=True)
    pd.testing.assert_frame_equal(whole, tiny.rows("returns"), check_dtype=False)


def test_parquet_is_exact_and_csv_disarms_formulas(own, tmp_path):
    for kind in ("parquet", "csv"):
        assert run_cli("export", own.path, "--out", tmp_path / "out", "--format", kind).stdout
    for mart in set(own.marts()) - {"broken", "a/b"}:
        stored = duckdb.sql(f"from '{tmp_path}/out/{mart}.parquet' order by all").df()
        pd.testing.assert_frame_equal(stored, own.rows(mart))
    assert list(pd.read_parquet(tmp_path / "out" / "a_b.parquet").id) == TEXTS
    with (tmp_path / "out" / "a_b.csv").open() as file:
        ids, numbers = zip(*list(csv.reader(file))[1:], strict=True)
    assert list(ids) == [f"'{text}" for text in TEXTS[:4]] + TEXTS[4:]
    assert set(numbers) == {"-1.5"}


@pytest.mark.parametrize(
    ("options", "phrase"),
    [
        (["--out", "study", "--format", "csv"], "prices.csv"),
        (["--out", "study"], "is a study"),
        (["--out", "prices.xlsx"], "input of the study"),
        (["--out", "study/Market caps.xlsx"], "input of the study"),
        (["--out", "study/cds/banks.xlsx"], "input of the study"),
        (["--out", "study/cds"], "input of the study"),
        (["--out", "budget.xlsx"], "no earlier export"),
        (["--out", "one.csv"], "or a folder"),
        (["--out", "all.xlsx", "--format", "csv"], "is for a folder"),
        (["--out", "all.xlsx", "--table", "return"], "returns"),
    ],
)
def test_an_export_that_would_do_harm_or_makes_no_sense_is_refused(tiny, tmp_path, options, phrase):
    shutil.copytree(tiny.path.parent, tmp_path, dirs_exist_ok=True)
    openpyxl.Workbook().save(tmp_path / "budget.xlsx")
    before = {file: file.read_bytes() for file in tmp_path.rglob("*.*")}
    assert_refused(
        run_cli("export", tmp_path, "--out", tmp_path / options[1], *options[2:]), phrase
    )
    assert {file: file.read_bytes() for file in tmp_path.rglob("*.*")} == before


def test_a_later_export_replaces_only_what_an_earlier_one_wrote(tiny, tmp_path):
    export_marts(tiny.path, tmp_path, None, ["prices", "returns"])
    export_marts(tiny.path, tmp_path, None, ["returns"])
    guide = (tmp_path / "tailhouse-export.md").read_text(encoding="utf-8")
    assert guide.count("## prices.parquet") == guide.count("## returns.parquet") == 1

    (tmp_path / "covar.csv").write_text("mine")
    with pytest.raises(InputError, match=r"covar\.csv"):
        export_marts(tiny.path, tmp_path, FileFormat.csv, ["covar"])
    assert (tmp_path / "covar.csv").read_text() == "mine"


def test_an_export_beside_a_studys_only_workbook_is_not_taken_for_an_input(tiny, tmp_path):
    openpyxl.Workbook().save(tmp_path / "banks.xlsx")
    export_marts(tiny.path, tmp_path / "results.xlsx", None, ["returns"])
    found = find_files(tmp_path, {})
    assert (found.workbook, found.findings) == ("banks.xlsx", [])


def test_an_inputs_name_is_free_outside_a_study(tiny, tmp_path):
    for out in ("returns.xlsx", "prices.xlsx", "returns.xlsx", "cds/all.xlsx", "cds/all.xlsx"):
        assert export_marts(tiny.path, tmp_path / out, None, ["returns"]) == (1, [])


def test_the_latest_rankings_stand_in_for_too_many_scores(complete, tmp_path, monkeypatch):
    monkeypatch.setattr(workbook, "ROWS_UNASKED", 1000)
    export_marts(complete.path, tmp_path / "out.xlsx", None, [])
    sheets = pd.read_excel(tmp_path / "out.xlsx", sheet_name=None, engine="calamine")
    assert "entity_scores" not in sheets
    key = {"measure": "delta_covar", "method": "qr", "sample": "forecast", "level": 0.05}
    stored = complete.rows("entity_scores", **key)
    latest = sheets["latest_scores"].merge(pd.DataFrame([key]))
    assert list(latest.value) == pytest.approx(list(stored.value[stored.date == stored.date.max()]))
