"""Backtests of rankings, on a market in which the betas are planted."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from helpers.panels import panel_of
from tailhouse_models.analysis.foresight import outcomes
from tailhouse_models.analysis.foresight.outcomes import Books, Event, Outcome
from tailhouse_models.analysis.foresight.scoring import score_rankings

BETAS = np.linspace(0.3, 2, 12)


@pytest.fixture(scope="module")
def panel():
    rng = np.random.default_rng(0)
    system = 0.01 * rng.standard_t(5, 3650)
    firms = BETAS[:, None] * system + 0.01 * rng.normal(size=(12, 3650))
    firms[0, 500:] = np.nan  # it leaves the market
    panel = panel_of(M=system, **{f"F{i}": row for i, row in enumerate(firms)})
    return replace(panel, market_caps=rng.uniform(50, 100, panel.returns.shape))


def books_of(panel):
    return Books(np.full(panel.returns.shape, 1000.0), np.full(panel.returns.shape, 900.0))


def scored(rankings, outcome):
    return pd.DataFrame(score_rankings(rankings, outcome)).set_index("measure")


def test_a_planted_ranking_is_found_and_beats_the_naive_ones(panel):
    planted = np.tile([np.nan, *BETAS], (len(panel.month_ends()), 1))
    naive = outcomes.naive_rankings(panel, books_of(panel))
    rankings = {(name, "naive"): np.where(planted > 0, r, np.nan) for name, r in naive.items()}
    rankings |= {("planted", "m"): planted, ("upside down", "m"): -planted}
    rows = scored(rankings, next(outcomes.next_years(panel, True)))
    assert rows.correlation["planted"] == -rows.correlation["upside down"] > 0.95
    assert rows.p_value["planted"] < 1e-4
    assert rows.top_three["planted"] > 2.5
    assert rows.best_naive["upside down"] == "beta"
    assert rows.difference["upside down"] < -1.8
    assert abs(rows.correlation["size"]) < 0.1


def test_shuffled_rankings_are_found_no_more_than_chance_has_it():
    """Each shuffle lasts a year, and the outcomes overlap, so months are far from separate."""
    rng, found = np.random.default_rng(1), []
    for _ in range(300):
        sums = rng.normal(size=(204, 12)).cumsum(axis=0)
        outcome = Outcome("tail_loss", np.arange(192), sums[12:] - sums[:-12])
        shuffled = rng.permuted(np.tile(BETAS, (16, 1)), axis=1).repeat(12, axis=0)
        found += score_rankings({("shuffled", "m"): shuffled}, outcome)
    rows = pd.DataFrame(found)
    print(f"size {(rows.p_value < 0.05).mean():.3f}")
    assert abs(rows.correlation.mean()) < 0.01
    assert (rows.p_value < 0.05).mean() <= 0.08


def test_the_outcomes_are_a_plain_loops_and_keep_a_firm_that_leaves(panel):
    returns = pd.DataFrame(panel.returns.T, pd.DatetimeIndex(panel.dates), panel.ids)
    tail_loss, system_loss, *_ = outcomes.next_years(panel, True)
    start = pd.Timestamp(panel.dates[panel.month_ends()[10]])
    year = returns.loc[start + pd.Timedelta(days=1) : start + pd.Timedelta(days=365)]
    for i, firm in list(enumerate(panel.ids))[1:]:
        own = year[["M", firm]].dropna()
        worst = int(np.ceil(0.05 * len(own)))
        assert tail_loss.values[10, i] == pytest.approx(-own.nsmallest(worst, "M")[firm].mean())
        assert system_loss.values[10, i] == pytest.approx(-own.nsmallest(worst, firm).M.mean())
    risks = np.tile([np.nan, *BETAS], (len(panel.month_ends()), 1))
    one = replace(tail_loss, months=np.array([10]), values=tail_loss.values[[10]])
    expected = stats.spearmanr(BETAS, tail_loss.values[10, 1:])[0]
    assert scored({("a", "m"): risks}, one).correlation.item() == pytest.approx(expected)


def test_no_outcome_is_used_before_it_is_complete(panel):
    early = replace(
        panel.part(range(13), slice(0, 900)), system=0, market_caps=panel.market_caps[:, :900]
    )
    last = early.dates[-2]
    for short, long in zip(
        outcomes.next_years(early, True), outcomes.next_years(panel, True), strict=True
    ):
        np.testing.assert_array_equal(short.values, long.values[: len(short.months)])
        ends = early.dates[early.month_ends()] + np.timedelta64(365)
        assert len(short.months) == (ends <= last).sum()

    events = [Event("over", last - 40, last), Event("under way", last - 40, last + 1)]
    loss, shortfall = outcomes.events_of(early, books_of(early), events, True, 0.08)
    assert loss.events == shortfall.events == ["over"]
    assert early.dates[early.month_ends()[loss.months[0]]] < last - 40
    assert loss.values[0, 5] == pytest.approx(1 - np.exp(early.returns[5, -42:-1].sum()))
    assert shortfall.values[0, 5] == pytest.approx(72 - 0.92 * early.market_caps[5, -2])
