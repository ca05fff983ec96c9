"""Scenarios, horizons and alerts, as the marts, the command and the app give them."""

import json

import numpy as np
import pandas as pd
import pytest
from typer.testing import CliRunner

from helpers import Study, assert_close, assert_same_rows
from helpers.canvas import drawn
from helpers.groups import DATES, RETURNS, STUDY, twin
from tailhouse import InputError
from tailhouse.cli.commands import app
from tailhouse.study.loading import load_study

FIGURES = ["entity_id", "expected_return", "lower", "upper", "loss", "capital_left", "srisk"]


def run(warehouse, *shocks, options=("--format", "json")):
    arguments = ["scenario", str(warehouse.path), *(f"--shock={own}" for own in shocks), *options]
    return CliRunner().invoke(app, arguments, catch_exceptions=False)


def answer(warehouse, *shocks, date=None):
    options = ["--format", "json", *(["--date", date] if date else [])]
    return pd.DataFrame(json.loads(run(warehouse, *shocks, options=options).stdout))


@pytest.mark.parametrize("date", ["2021-01-29", "2021-09-16"])
def test_a_shock_to_the_system_alone_gives_the_headlines_srisk(grouped, date):
    rows = answer(grouped, "system=-40%", date=date)
    headline = grouped.rows("headline_history", date=date)[["entity_id", "srisk", "capital_left"]]
    assert_same_rows(rows[rows.kind == "firm"], headline, ["entity_id"])
    groups = grouped.rows("group_risk", date=date).dropna(subset="group_name")
    groups = groups.assign(entity_id="country:" + groups.group_name)[list(headline)]
    assert_same_rows(rows[rows.kind == "country"], groups, ["entity_id"])


def test_a_group_falls_as_asked_in_the_command_the_mart_and_the_app(grouped):
    rows = answer(grouped, "country:O'Land=-0.5", "INDEX=-0.2")
    losses, caps = rows.set_index("entity_id").loss, twin("2021-09-16").cap
    assert losses[["A", "B"]].sum() == pytest.approx(caps[["A", "B"]].sum() / 2)
    assert losses["all"] == pytest.approx(losses[caps.index].sum())
    choices = {"system": 20, "shock1": "country:O'Land", "fall1": 50}
    for found in (
        grouped.rows("scenario_results", scenario="Halved"),
        drawn(grouped, "Scenarios", "What if", **choices).data("each group and firm"),
    ):
        assert_same_rows(found, rows[FIGURES], ["entity_id"])
    assert "O'Land" in run(grouped, "country:O'Land=-0.5", options=()).stdout


def test_an_event_is_replayed_by_each_firms_own_return_or_else_its_beta(grouped):
    rows = grouped.rows("scenario_results", scenario="Spring", kind="firm").set_index("entity_id")
    totals = RETURNS.loc["2020-03-01":"2020-04-30"].sum()
    totals["COMES"] = twin("2021-09-16").beta["COMES"] * totals.INDEX
    assert_close(rows.expected_return, np.expm1(totals[rows.index]))
    assert list(rows.index[rows.lower < rows.upper]) == ["COMES"]


def test_a_named_scenario_of_a_firm_that_has_left_is_reported_and_stops_no_build(grouped):
    assert grouped.rows("scenario_results", scenario="Gone").empty
    assert "The scenario Gone is not run" in grouped.reasons()


@pytest.mark.parametrize(
    ("shocks", "said"),
    [
        (["country:Sola=-0.1"], "country:Solo"),
        (["GOES=-0.1"], "no firm or group with a beta"),
        (["system=-1"], "under 100%"),
        (["system=-20"], "-20%"),
        (["system=nan"], "Write a number"),
        (["system"], "system=-0.2"),
        (["system=-0.1", "INDEX=-0.2"], "contradict"),
        (["C=-0.1", "country:Solo=-0.3"], "contradict"),
    ],
)
def test_a_shock_that_cannot_be_is_refused(grouped, shocks, said):
    with pytest.raises(InputError, match=said):
        run(grouped, *shocks)


@pytest.mark.parametrize(
    ("settings", "said"),
    [
        ({"scenarios": {"x": {"country:Sola": -0.1}}}, "country:Solo"),
        ({"scenarios": {"x": {"system": -1.5}}}, "under 100%"),
        ({"alerts": [{"figure": "srisk"}]}, "above or below"),
        ({"alerts": [{"figure": "stress", "above": 1}]}, "A firm has no stress"),
        ({"alerts": [{"figure": "srisk", "of": "Z", "above": 1}]}, "no firm or group"),
    ],
)
def test_a_setting_that_cannot_be_is_refused_before_the_build(tmp_path, settings, said):
    with pytest.raises(InputError, match=said):
        load_study(Study(STUDY.inputs, settings).write(tmp_path))


def test_a_backtest_gives_the_scenario_the_true_fall_and_knows_nothing_later(demo):
    rows = demo.query("from main_intermediate.int_scenario_errors where shock = 'system'")
    returns = demo.rows("returns").pivot(index="date", columns="entity_id").period_return
    ends = returns.index.to_series().resample("ME").max()
    later = {end: np.expm1(returns[returns.index > end][:63].sum()) for end in ends[5:-3]}
    assert set(rows.date) == {end for end, own in later.items() if own.INDEX <= -0.1}
    date = rows.date.max()
    own = rows[rows.date == date].set_index("entity_id")
    assert_close(own.actual_return, later[date][own.index])
    day_after = str(returns.index[returns.index > date][0].date())
    asked = answer(demo, f"system={later[date].INDEX}", date=day_after)
    assert_same_rows(asked[asked.kind == "firm"], own.reset_index()[FIGURES[:4]], ["entity_id"])
    summary = demo.row("scenario_backtests", shocked="system")
    assert summary.error == pytest.approx((rows.expected_return - rows.actual_return).abs().mean())


def test_a_named_scenario_starts_contagion(demo):
    name = "Aldria's firms halve"
    first = demo.rows("contagion_rounds", scenario=name, method="cascade", round=0)
    falls = demo.rows("scenario_results", scenario=name).set_index("entity_id").expected_return
    first = first[first.entity_id.isin(falls.index)]
    assert len(first) > 5
    assert_close(first.stress, -falls[first.entity_id].to_numpy())


def test_a_horizons_breaches_are_counted_on_stretches_that_do_not_overlap(grouped):
    for horizon in (10, 21):
        rows = grouped.rows("horizon_risk", entity_id="A", horizon=horizon)
        breaches, free_from = [], 0
        for date, var in zip(rows.date, rows["var"], strict=True):
            if free_from <= (at := DATES.get_loc(date)) < len(DATES) - horizon:
                breaches.append(RETURNS.A.iloc[at + 1 : at + 1 + horizon].sum() < var)
                free_from = at + horizon
        row = grouped.row("horizon_backtests", entity_id="A", horizon=horizon, method="simulated")
        assert (row.n, row.violations) == (len(breaches), sum(breaches))
    assert 3 < len(breaches) < len(rows) - 1


def test_each_crossing_of_a_threshold_is_an_alert(grouped):
    left = grouped.rows("srisk").pivot(index="date", columns="entity_id", values="capital_left")
    total = grouped.rows("systemic_indices", index_name="srisk").set_index("date").value
    beyond = (left < 0.06).assign(system=total > 70)
    crossings = (beyond & ~beyond.shift(fill_value=False)).stack()
    rows = grouped.rows("alerts")
    assert set(zip(rows.date, rows["name"], strict=True)) == set(crossings.index[crossings])
    assert rows["name"].value_counts().min() >= 1 < rows["name"].value_counts().system
    assert sorted(rows["name"][rows.is_standing]) == sorted(beyond.columns[beyond.iloc[-1]])
    assert (
        len(drawn(grouped, "Overview", "Briefing").data("New alerts")) == rows.is_standing.sum() > 0
    )
