"""An update remakes and tests the years that changed, and ends as if it had done them all."""

import re
import shutil
from pathlib import Path

import duckdb
import numpy as np
import pandas as pd
import pytest

import tailhouse
from helpers import CHECKOUT, Study, Warehouse
from helpers.changes import differences
from helpers.studies import random_around, random_prices
from tailhouse.fitting.fingerprints import product_version
from tailhouse.pipeline.freshness import store_mark
from tailhouse.store.digests import record_digests

pytestmark = pytest.mark.xdist_group("changed years")

# A block of window fits ends with 2017.
DATES = pd.bdate_range("2016-09-03", "2019-01-29")
SETTINGS = {"measures": ["qr", "frm"], "window": 60, "var_window": 60, "system": "INDEX"}
SETTINGS |= {"frm": {"window": 30}, "bootstrap": {"draws": 0}, "levels": [0.05]}
SETTINGS |= {"link_dates": "month_ends"}


def inputs(last="2018-12-31"):
    rng = np.random.default_rng(5)
    return {
        "prices": random_prices(rng, DATES, ["INDEX", *"ABC"])[:last],
        "market_caps": random_around(rng, DATES, {"A": 3, "B": 2, "C": 1})[:last],
        "events": pd.DataFrame(
            [{"name": "E", "start_date": "2017-11-04", "end_date": "2018-02-07"}]
        ),
    }


@pytest.fixture(scope="module")
def base(tmp_path_factory):
    return Study(inputs(), SETTINGS).build(tmp_path_factory.mktemp("base"))


def a_new_year():
    return inputs(last=None)


def a_restated_cap():
    changed = inputs()
    changed["market_caps"].loc["2017-03-06", "A"] *= 1.1
    return changed


def dates_removed():
    return inputs(last="2017-12-20")


def a_moved_event():
    changed = inputs()
    changed["events"]["start_date"] = "2017-02-05"
    return changed


@pytest.mark.parametrize(
    ("change", "refit_every", "year", "has_full_changed"),
    [
        (a_new_year, 30, 2018, False),
        (a_new_year, 1, 2018, True),
        (a_restated_cap, 1, 2016, True),
        (dates_removed, 1, 2017, True),
        (a_moved_event, 1, 1, True),
    ],
)
def test_each_change_is_kept_to_its_years(
    base, tmp_path, tmp_path_factory, change, refit_every, year, has_full_changed
):
    def watermark(warehouse):
        query = "select year(changed_since), has_full_changed from main_intermediate.int_watermark"
        return tuple(warehouse.query(query).iloc[0])

    shutil.copy(base.path, tmp_path)
    updated = Study(change(), SETTINGS | {"full_refit_every": refit_every}).build(tmp_path)
    assert watermark(updated) == (year, has_full_changed)

    # With no watermark, the same fits are summed and tested whole.
    whole = Warehouse(Path(shutil.copy(updated.path, tmp_path_factory.mktemp("whole"))))
    with duckdb.connect(whole.path) as connection:
        connection.execute("delete from main_raw.watermark")
        store_mark(connection, product_version())
    record_digests(whole.path)
    tailhouse.build(tmp_path, whole.path)
    assert watermark(whole)[0] == 1
    assert not differences(updated, whole)


def test_a_fault_in_a_changed_year_stops_the_swap(base, tmp_path):
    with duckdb.connect(shutil.copy(base.path, tmp_path)) as connection:
        connection.execute(
            "update main_intermediate.int_covar_qr set delta_coes = 'inf' "
            "where date = '2017-06-05' and sample = 'forecast'"
        )
    record_digests(tmp_path / "tailhouse.duckdb")  # as if a fit had given that value
    moved = inputs()
    moved["prices"].loc["2017-06-05":, "C"] *= 1.01
    with pytest.raises(tailhouse.BuildError, match="covar_is_sound failed"):
        Study(moved, SETTINGS).build(tmp_path)


def test_a_table_that_deletes_changed_rows_makes_only_those_again():
    models = (CHECKOUT / "dbt_project" / "models").rglob("*.sql")
    dated = [sql for file in models if "delete_changed_rows" in (sql := file.read_text("utf-8"))]
    assert dated and all(re.search(r"\{\{ (changed|stretch_sums)\(", sql) for sql in dated)
