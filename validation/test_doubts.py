"""No real move is touched, and a simulated fault leaves the headline right, or a figure null."""

import subprocess
import sys

import numpy as np
import pytest

import tailhouse
from helpers import Warehouse, faults
from tailhouse.study.loading import load_study

REAL = """
    us-financials workbook us-gsibs us-100 crypto spanish-banks spanish-matrix japanese-banks eu-cds
    eu-cds-ragged trade-network interbank
"""
HARMLESS = {"stale_run", "unused_file", "unused_column"}
# By study: the firm that is spoilt.
SPOILT = {
    "split": "B",
    "split-with-caps-made-from-it": "B",
    "tick-of-twenty": "C",
    "last-price-in-pounds": "D",
    "percent": None,
    "index-among-firms": None,
    "caps-stop": "E",
    "cap-halves": "A",
    "sheets-stop": "B",
    "sheets-in-thousands": "B",
    "state-variable-stops": None,
}


@pytest.mark.parametrize("name", REAL.split())
def test_a_real_study_is_taken_as_it_is_but_for_one_bad_tick(shared, name):
    found = faults.kinds(load_study(shared / "data" / name))
    expected = {("bad_tick", "SMFG")} if name == "japanese-banks" else set()
    assert {own for own in found if own[0] not in HARMLESS} == expected


@pytest.fixture(scope="module")
def build(shared, tmp_path_factory):
    """With default settings, and the first line of any refusal."""
    root = tmp_path_factory.mktemp("doubts")
    subprocess.run([sys.executable, shared / "doubts.py", root], check=True)

    def build(name):
        study, refusals = faults.load_pasting(root / name)
        print(f"{name}: {refusals} refusal(s), findings {faults.kinds(study)}")
        return Warehouse(tailhouse.build(root / name))

    return build


@pytest.fixture(scope="module")
def clean(build):
    return figures(build("clean"))


def figures(warehouse):
    return warehouse.rows("headline").set_index("entity_id")[["contribution", "exposure", "srisk"]]


@pytest.mark.parametrize("name", SPOILT)
def test_the_headline_is_the_clean_one_or_has_no_figure_for_the_spoilt_firm(build, clean, name):
    found = figures(build(name)).astype(float).dropna(axis=1, how="all")
    errors = (found / clean[found.columns] - 1).abs()
    print(f"largest error {errors.max().max():.2%}, withheld {errors.isna().sum().sum()}")
    assert set(errors.index) == set("ABCDE")
    assert errors.max().max() < 0.2
    assert set(errors.index[errors.isna().any(axis=1)]) <= {SPOILT[name]}


def test_a_late_close_is_refused_and_then_built_by_weeks(build):
    dates = build("late-close").rows("returns", entity_id="A").date
    assert (np.diff(dates) == np.timedelta64(7, "D")).all()


def test_a_real_crash_is_kept(build):
    assert build("real-crash").rows("returns").period_return.min() == pytest.approx(-0.7)


def test_four_crashes_do_not_pass(build):
    assert "passes" not in set(build("four-crashes").rows("headline").verdict)
