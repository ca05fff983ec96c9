"""Vendors' files and the toolbox's workbook, read with no setting."""

import shutil

import pandas as pd
import pytest

from helpers import assert_same_rows, run_cli
from tailhouse import InputError
from tailhouse.study.loading import load_study

OF_RATES = ("bundesbank", "ecb", "fred", "mof")  # which are no firm's prices


@pytest.mark.parametrize("name", ["state_variables", "prices"])
def test_every_export_gives_its_two_values(shared, tmp_path, name):
    expected = pd.read_csv(shared / "reference/exports/expected.csv", dtype={"series": str}).fillna(
        ""
    )
    assert set(expected.file) == {file.name for file in (shared / "data/exports").iterdir()}
    for file, rows in expected.groupby("file"):
        (tmp_path / file / name).mkdir(parents=True)
        shutil.copy(shared / "data/exports" / file, tmp_path / file / name)
        if name != "prices":
            (tmp_path / file / "prices.csv").write_text("date,A\n2020-01-02,1\n")
        try:
            read = load_study(tmp_path / file).tables[name].to_pandas().astype({"date": str})
        except InputError as error:
            if name == "prices" and file.startswith(OF_RATES) and "as a firm" in str(error):
                continue
            raise
        for row in rows.itertuples():
            series = read[read.series_id == row.series] if row.series else read
            assert series.value[series.date == row.date].item() == pytest.approx(row.value, 1e-12)
    print(f"{len(expected)} values of {expected.file.nunique()} files, as {name}")


def test_the_workbook_holds_what_the_csv_study_does(shared, build_real):
    book, files = (load_study(shared / "data" / name) for name in ("workbook", "us-financials"))
    for name in ("prices", "market_caps", "cds", "balance_sheets"):
        actual, whole = (
            pd.DataFrame(s.tables[name].drop_columns("file").to_pydict()) for s in (book, files)
        )
        assert_same_rows(actual, whole[whole.date.isin(actual.date)], actual.columns[:2])
        print(f"{name}: {len(actual):,} equal rows")
    warehouse = build_real("workbook")
    assert warehouse.row("entities", kind="system").entity_id == "SP500"
    assert warehouse.row("entities", entity_id="LEH").sector == "Investment Banks"


def test_check_reports_the_bad_tick(shared):
    printed = " ".join(run_cli("check", shared / "data/japanese-banks").stdout.split())
    assert "bad_tick prices.csv, SMFG, 2002-12-02" in printed
