"""Contagion, default risk and stress in a warehouse: by hand, and against the inputs."""

import numpy as np
import pandas as pd
import pytest

from helpers import Study, assert_close, studies
from tailhouse.study.demo.folder import SYSTEMIC_ID

pytestmark = pytest.mark.xdist_group("toolkit")


@pytest.fixture(scope="module")
def lending(build_once):
    """A owes B 6, B owes C 2, and DEAD, which has no equity, owes C 1."""
    rng, dates = np.random.default_rng(0), pd.bdate_range("2021-01-01", periods=90)
    sheets = {
        "entity_id": ["A", "B", "C", "DEAD"],
        "date": "2020-12-31",
        "assets": [40, 30, 20, 10],
    }
    sheets |= {"equity": [4, 5, 10, -1], "separate_accounts": [10, None, None, None]}
    loans = {"borrower": ["A", "B", "DEAD"], "lender": ["B", "C", "C"], "amount": [6, 2, 1]}
    inputs = {
        "edges": pd.DataFrame(loans),
        "balance_sheets": pd.DataFrame(sheets),
        "scenarios": pd.DataFrame(
            {"scenario": "Slump", "entity_id": ["A", "B"], "loss": [0.5, 0.1]}
        ),
        "prices": studies.random_prices(rng, dates, ["A", "B"]),
        "market_caps": studies.random_around(rng, dates, {"A": 4, "B": 5}),
        "state_variables": pd.DataFrame({"UP": range(90), "NOISE": rng.random(90)}, dates),
    }
    stress = {"segments": {"one": ["UP"]}, "warm_up_years": 0.1}
    settings = {"measures": ["contagion", "default", "stress"], "window": 30, "stress": stress}
    return build_once("lending", Study(inputs, settings).build)


def test_a_failure_by_hand(lending):
    rows = lending.rows("contagion", entity_id="A").set_index("method")
    # B fails, and C loses 2 of its 10. In clearing, B still pays 24 of the 25 that it owes.
    assert rows.impact["cascade"] == pytest.approx(0.3 * 1 + 0.2 * 0.2)
    assert rows.impact["clearing"] == pytest.approx(0.3 * 1 + 0.2 * 0.2 / 25)
    assert set(rows.others_failed) == {1}
    story = lending.rows("contagion_rounds", method="cascade", scenario="A")
    assert story[["round", "entity_id", "loss", "fails"]].values.tolist() == [
        [0, "A", 4, True], [0, "DEAD", 0, True], [1, "B", 6, True], [1, "C", 1, False],
        [2, "C", 2, False],
    ]  # fmt: skip


def test_a_bank_without_equity_has_already_failed(lending):
    dead = lending.rows("contagion", entity_id="DEAD")
    assert set(dead.impact) == {0} and set(dead.vulnerability) == {1}
    own = lending.row("contagion", method="cascade", entity_id="C")
    assert own.vulnerability == pytest.approx((0.3 + 0.3 + 0.1) / 3)


def test_a_scenario_of_the_studys_own(lending):
    rows = lending.rows("contagion_scenarios", scenario_kind="study").set_index("method")
    assert set(rows.shock) == {2.5} and rows.loss["cascade"] == 0
    assert rows.loss["linear_debtrank"] == pytest.approx(6 * 0.5 + 2 * 0.7)
    assert rows.loss["debtrank"] == pytest.approx(5 * 0.5 + 2 * 0.1)


def test_merton_uses_the_window_and_the_debt_as_known(lending):
    rows = lending.rows("default_risk", entity_id="A").set_index("date")
    assert rows.index[0] == pd.Timestamp("2021-02-15") and set(rows.debt) == {40 - 4 - 0.6 * 10}
    returns = lending.rows("returns").pivot(
        index="date", columns="entity_id", values="period_return"
    )
    assert_close(rows.volatility, (returns.A.rolling(30).std() * np.sqrt(252))[rows.index])

    last = lending.rows("default_risk", date=rows.index[-1]).set_index("entity_id")
    cap, debt = last.market_cap.sum(), last.debt.sum()
    sigma = (returns[["A", "B"]].tail(30) @ last.market_cap).std() * np.sqrt(252) / (cap + debt)
    far_from_default = (np.log(1 + cap / debt) - sigma**2 / 2) / sigma
    indices = lending.rows("systemic_indices", date=rows.index[-1]).set_index("index_name").value
    assert indices.portfolio_distance_to_default == pytest.approx(far_from_default, rel=1e-6)
    assert indices.mean_distance_to_default == pytest.approx(
        last.market_cap @ last.distance_to_default / cap
    )


def test_a_segment_that_only_rises_is_always_at_its_worst(lending):
    rows = lending.rows("systemic_indices", index_name="stress")
    assert set(rows.method) == {"ciss"} and set(rows.value) == {1} and len(rows) == 90 - 25


def test_the_demos_planted_borrower_has_the_most_impact(demo):
    rows = demo.rows("contagion", network="interbank_max_entropy", method="linear_debtrank")
    assert rows.groupby("entity_id").impact.mean().idxmax() == SYSTEMIC_ID
    sheets = demo.rows("balance_sheets").set_index(["date", "entity_id"]).sort_index()
    for network in ("interbank_max_entropy", "interbank_min_density"):
        owed = (
            demo.rows("network_edges", network=network).groupby(["date", "source_id"]).weight.sum()
        )
        np.testing.assert_allclose(owed, sheets.interbank_liabilities, rtol=1e-6)


def test_the_premium_and_the_distance_to_default_see_the_demos_crisis(demo):
    for name, sign in {
        "distress_premium_rate": 1,
        "turbulence": 1,
        "mean_distance_to_default": -1,
    }.items():
        rows = demo.rows("systemic_indices", index_name=name).set_index("date").value
        assert pd.Timestamp("2021-09-01") < (sign * rows).idxmax() < pd.Timestamp("2022-10-01"), (
            name
        )
    premia = demo.rows("distress_premium")
    assert premia.groupby("date").share.sum().to_numpy() == pytest.approx(1)
    both = premia.merge(demo.rows("cds_intensities"), on=["entity_id", "date"])
    assert len(both) > 50
    assert_close(both.default_probability, 1 - np.exp(-both.intensity))


def test_the_chance_of_any_default_lies_between_its_bounds(demo):
    chances = demo.rows("distress_premium").groupby("date").default_probability.agg(["max", "sum"])
    any_default = demo.rows("joint_defaults", at_least=1).set_index("date").join(chances)
    assert any_default.probability.between(any_default["max"], any_default["sum"]).all()


def test_net_pairs_add_up_to_each_firms_net(demo):
    pairs = demo.rows("connectedness_pairs").groupby(["method", "source_id", "date"]).net.sum()
    np.testing.assert_allclose(pairs, demo.rows("connectedness").net, atol=1e-9)


def test_the_simulated_lrmes_is_near_what_beta_gives(demo):
    """On a crisis path the system falls a little further than its limit of 8%."""
    both = (
        demo.rows("srisk_simulated")
        .dropna()
        .merge(demo.rows("srisk", sample="full"), on=["entity_id", "date"])
    )
    assert 0.09 < (both.lrmes_x / both.beta).median() < 0.16
    assert both.lrmes_x.corr(both.beta) > 0.6
