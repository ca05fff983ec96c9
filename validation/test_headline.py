"""The two lists on US firms, against a prototype's figures. `pytest -s` prints the manual's."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from helpers.lasting import lasting

TESTS = """
    select measure, method, outcome, n, correlation, best_naive, naive_correlation, difference
    from ranking_backtests
    where event is null and method in ('lasting', 'fhs') and (measure, outcome) in (
        ('loss_share', 'money_loss'), ('capital_left', 'deepest_fall'), ('lrmes', 'tail_loss'),
        ('delta_covar_quarter_mean', 'system_loss'), ('exposure_quarter_mean', 'tail_loss'))
"""


def foresight(warehouse):
    rows = warehouse.query(TESTS)
    print(rows.round(3).to_string())
    return rows.set_index("measure")


def lasting_foresight(warehouse):
    """Of β and of ρ, from the first month's end with a year of returns, as the prototype's."""
    system = warehouse.row("entities", kind="system").entity_id
    returns = warehouse.rows("returns").pivot(index="date", columns="entity_id").period_return
    betas = warehouse.query("from main_intermediate.int_lasting_betas where date is not null")
    ends, year, scores = returns.index.to_series().resample("ME").max(), pd.Timedelta("365D"), []
    for end in ends[(ends >= returns.index[249]) & (ends + year <= ends.max())]:
        rows, later = betas[betas.date == end], returns.loc[end + pd.Timedelta("1D") : end + year]
        pairs = [later[[firm, system]].dropna().to_numpy() for firm in rows.entity_id]
        losses = [
            [-own[np.argsort(own[:, 1 - i])[: -(-len(own) // 20)], i].mean() for own in pairs]
            for i in (0, 1)
        ]
        scores.append(
            [
                stats.spearmanr(*own)[0]
                for own in zip((rows.beta, rows.correlation), losses, strict=True)
            ]
        )
    print(f"β and ρ over {len(scores)} months: {np.mean(scores, axis=0).round(3)}")
    last = betas[betas.date == betas.date.max()].set_index("entity_id")[["beta", "correlation"]]
    expected = lasting(returns[last.index], returns[system])
    np.testing.assert_allclose(last, expected, rtol=1e-6)
    return list(np.mean(scores, axis=0))


def test_us_financials_foretells_as_the_prototype_did(us_financials):
    rows = foresight(us_financials)
    assert lasting_foresight(us_financials) == pytest.approx([0.670, 0.422], abs=0.01)
    found = rows.correlation[["loss_share", "capital_left"]]
    assert list(found) == pytest.approx([0.953, 0.376], abs=0.01)
    assert rows.difference["loss_share"] > 0
    assert (rows.difference[["capital_left", "delta_covar_quarter_mean"]] >= -0.03).all()


def test_us_100_foretells_as_the_prototype_did(build_real):
    warehouse = build_real("us-100", measures=["fhs", "srisk"], pairwise_limit=0)
    assert lasting_foresight(warehouse) == pytest.approx([0.816, 0.531], abs=0.01)
    assert list(foresight(warehouse).difference >= -0.03) == [True] * 3


@pytest.mark.parametrize(
    ("date", "rank", "first"),
    [
        ("2007-06-29", "fragility_rank", "LEH FMCC MS FNMA"),
        ("2008-08-29", "fragility_rank", "FMCC FNMA LEH MS C AIG"),
        ("2019-12-31", "rank", "JPM BAC C WFC"),
    ],
)
def test_the_lists_name_the_firms_that_one_would_expect(us_financials, date, rank, first):
    rows = us_financials.rows("headline_history", date=date)
    print(rows[["entity_id", "rank", "loss_share", "fragility_rank", "capital_left"]][:20])
    assert " ".join(rows.sort_values(rank).entity_id).startswith(first)
