"""How often each verdict is given on 4,000 dates. `pytest -s` prints the manual's figures."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from helpers import verdicts
from helpers.verdicts import DATES, DF, FAULTS, UNIT, share
from tailhouse_models.analysis import figure_tests

RUNS = 1000
LEAST_RIGHT, MOST_WRONG = 0.85, 0.05


def measured(case, of_fault, level):
    """The rows for correct forecasts and for each fault, after the checks that hold in any case."""
    found = {fault: of_fault(fault) for fault in (None, *FAULTS)}
    said = [
        f"{k or 'correct'} {share(v, True):.3f}/{share(v, False):.3f}" for k, v in found.items()
    ]
    print(f"\n{case} passes/fails: {', '.join(said)}")
    assert share(found[None], False) <= 0.1
    for fault, rows in found.items():
        assert rows.hit_rate.mean() == pytest.approx(level * (2 if fault else 1), rel=0.1)
        assert not fault or share(rows, True) <= MOST_WRONG
    return found


@pytest.mark.parametrize(
    ("firms", "rho", "runs"), [(1, 0, 400), (5, 0.6, 400), (5, 1, 400), (50, 0.6, 100)]
)
@pytest.mark.parametrize("level", [0.05, 0.01])
def test_var(level, firms, rho, runs):
    case = firms, rho, level
    found = measured(case, lambda fault: verdicts.var_verdicts(runs, fault, *case), level)
    print(f"the pooled test alone rejects {(found[None].p_value < 0.01).mean():.3f}")
    assert share(found[None], True) >= LEAST_RIGHT


# The last figure is what is asked of correct forecasts. It is under 85% where the breaches fall on
# so few dates that no rule could give that many a pass.
@pytest.mark.parametrize(
    ("side", "firms", "rho", "level", "least"),
    [
        ("exposure", 5, 0.6, 0.05, LEAST_RIGHT),
        ("exposure", 20, 0.85, 0.05, LEAST_RIGHT),
        ("exposure", 50, 0.6, 0.05, LEAST_RIGHT),
        ("contribution", 20, 0.3, 0.05, LEAST_RIGHT),
        ("contribution", 1, 0.6, 0.05, 0.3),
        ("contribution", 5, 0.6, 0.05, 0.45),
        ("contribution", 20, 0.85, 0.05, 0.33),
        ("contribution", 50, 0.6, 0.05, 0.5),
        ("exposure", 20, 0.6, 0.01, 0),
    ],
)
def test_covar(side, firms, rho, level, least):
    case, runs = (firms, rho, level, side), RUNS if firms <= 20 else 400
    found = measured(case, lambda fault: verdicts.covar_verdicts(runs, fault, *case), level)
    # An oracle knows the rate's spread at half and at twice the level, and cuts off 5% of each.
    rng, covar = np.random.default_rng(0), verdicts.true_covar(rho, level / 2)
    studies = (verdicts.covar_study(rng, None, *case) for _ in range(runs))
    halved = [(own.target < covar)[own.in_distress].mean() for own in studies]
    ends = np.quantile(halved, 0.95), found["mild"].hit_rate.quantile(0.05)
    oracle = found[None].hit_rate.between(*ends).mean()
    print(f"an oracle passes {oracle:.3f}")
    assert share(found[None], True) >= least
    assert least == LEAST_RIGHT or oracle < LEAST_RIGHT


def test_the_right_rate_in_runs_is_inside_its_interval_but_fails_on_timing():
    rng = np.random.default_rng(0)
    studies = (verdicts.var_study(rng, "runs", 5, 0.6, 0.025) for _ in range(400))
    rows = verdicts.scoreboards(studies, 0.05)
    covered = ((rows.hit_rate_low <= 0.05) & (rows.hit_rate_high >= 0.05)).mean()
    print(f"\ncovered {covered:.3f}, fails {share(rows, False):.3f}")
    assert covered >= 0.87 and share(rows, False) > 0.95


def test_pooled_mes():
    """Each fault doubles the true MES. The clustered ones do so on a twentieth of the dates."""
    rng, var = np.random.default_rng(0), verdicts.true_var(0.05)
    mes = -0.6 * stats.t(DF, scale=UNIT).expect(ub=var, conditional=True)

    def row(fault):
        system, own = verdicts.market(rng, 20, 0.6)
        if fault in ("crashes", "runs"):
            own[:, verdicts.some_dates(rng, 0.05, 1 if fault == "crashes" else 10)] -= 20 * mes
        figures = np.full_like(own, mes / 2 if fault == "mild" else mes), np.ones_like(own)
        return figure_tests.marginal_shortfall(own, *figures, system - var, 0.05, rng)

    for fault in (None, *FAULTS):
        rows = pd.DataFrame([row(fault) for _ in range(400)])
        print(f"\nMES, {fault}: {share(rows, True):.3f}/{share(rows, False):.3f}")
        assert share(rows, True) <= MOST_WRONG if fault else share(rows, True) >= LEAST_RIGHT


@pytest.mark.parametrize("side", ["contribution", "exposure"])
def test_pooled_fissler_and_hoga(side):
    """The rival is right. Noise in both methods' figures keeps two right ones from being equal."""
    rng = np.random.default_rng(0)

    def blurred(own):
        var, covar = np.exp(rng.normal(0, 0.02, (2, DATES)))
        return own._replace(var=var * own.var, covar=covar * own.covar)

    def row(fault):
        baseline = verdicts.covar_study(rng, fault, 20, 0.6, 0.05, side)
        foreseen = np.where(baseline.target == verdicts.CRASH, verdicts.CRASH, 0)
        rival = baseline._replace(covar=np.minimum(foreseen, verdicts.true_covar(0.6, 0.05)))
        return figure_tests.fissler_hoga(blurred(baseline), blurred(rival), 0.05, 0.05)

    for fault in (None, *FAULTS):
        rows = pd.DataFrame([row(fault) for _ in range(200)])
        print(f"\n{side}, {fault}: {share(rows, True):.3f}/{share(rows, False):.3f}")
        assert share(rows, True) <= MOST_WRONG if fault else share(rows, False) <= 0.08
