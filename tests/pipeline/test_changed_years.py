"""An update remakes and tests the years that changed, and ends as if it had done them all."""

import shutil

import duckdb
import numpy as np
import pandas as pd
import pytest

import tailhouse
from helpers import Study, Warehouse
from helpers.changes import differences
from helpers.studies import random_around, random_prices
from tailhouse.dbt import changes
from tailhouse.dbt.plan import current_plan
from tailhouse.store.digests import record_digests

pytestmark = pytest.mark.xdist_group("changed years")

# A block of window fits ends with 2017.
DATES = pd.bdate_range("2016-09-03", "2019-01-29")
SETTINGS = {"measures": ["qr", "frm"], "window": 60, "var_window": 60, "system": "INDEX"}
SETTINGS |= {"frm": {"window": 30}, "bootstrap": {"draws": 0}, "levels": [0.05]}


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


@pytest.fixture
def narrowed(monkeypatch):
    """What `changed` came to mean for each set of models: its year, and if `full` too."""
    seen, narrow = {}, changes.Changes.narrow

    def watched(self, models, connection):
        was_narrowed = narrow(self, models, connection)
        query = "select year(getvariable('changed_since')::date), getvariable('full_changed')"
        seen.update(dict.fromkeys(models, connection.execute(query).fetchall()[0]))
        return was_narrowed

    monkeypatch.setattr(changes.Changes, "narrow", watched)
    return seen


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
    ("change", "refit_every", "expected"),
    [
        (a_new_year, 30, {"int_covar": (2018, False), "entity_scores": (2018, False)}),
        (a_new_year, 1, {"int_covar": (2018, True), "network_edges": (2018, True)}),
        (a_restated_cap, 1, {"int_covar": (9999, False), "int_scores": (2017, False)}),
        (dates_removed, 1, {}),
        (a_moved_event, 1, {"stg_events": (None, None), "covar": (9999, False)}),
    ],
)
def test_each_change_is_kept_to_its_years(base, narrowed, tmp_path, change, refit_every, expected):
    shutil.copy(base.path, tmp_path)
    study = Study(change(), SETTINGS | {"full_refit_every": refit_every})
    updated = study.build(tmp_path)
    assert {name: narrowed[name] for name in expected} == expected

    # With no mark, the same fits are summed and tested whole.
    whole = shutil.copy(updated.path, tmp_path / "whole.duckdb")
    with duckdb.connect(whole) as connection:
        connection.execute("comment on table main_staging.stg_request is null")
    narrowed.clear()
    assert not differences(updated, Warehouse(tailhouse.build(tmp_path, whole)))
    assert set(narrowed.values()) == {(None, None)}


def test_a_fault_in_a_changed_year_stops_the_swap(base, tmp_path):
    with duckdb.connect(shutil.copy(base.path, tmp_path)) as connection:
        connection.execute(
            "update main_intermediate.int_covar_qr set delta_coes = 'inf' "
            "where date = '2017-06-05' and sample = 'forecast'"
        )
    record_digests(tmp_path / "tailhouse.duckdb")  # as if a fit had given that value
    moved = inputs()
    moved["prices"].loc["2017-06-05":, "C"] *= 1.01
    with pytest.raises(tailhouse.BuildError, match="finite_covar_ failed"):
        Study(moved, SETTINGS).build(tmp_path)


def test_a_table_that_keeps_its_rows_reads_only_changed_ones(tmp_path):
    kept = [step for step in current_plan(tmp_path).steps.values() if step.remade_where]
    assert kept and all(step.remade_where in step.code for step in kept)
