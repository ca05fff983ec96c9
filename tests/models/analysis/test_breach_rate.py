"""The interval for a pooled breach rate, and the verdicts that rest on it."""

import numpy as np
import pytest
from scipy import stats

from helpers import verdicts
from helpers.verdicts import FAULTS, share
from tailhouse_models.analysis.breach_rate import breach_rate
from tailhouse_models.analysis.figure_tests import PairForecasts, joint_breach


@pytest.mark.parametrize("copies", [1, 30])
@pytest.mark.parametrize("count", [0, 1, 9, 400])
def test_copies_of_evenly_spaced_breaches_have_clopper_and_pearsons_interval(count, copies):
    breaches = np.zeros(400, int)
    breaches[np.linspace(0, 399, count, dtype=int)] = copies
    rate = breach_rate(breaches, np.full(400, copies), 0.05)
    assert rate[:2] == pytest.approx(stats.binomtest(count, 400).proportion_ci(0.9))
    tail = min(stats.binom.cdf(count, 400, 0.05), stats.binom.sf(count - 1, 400, 0.05))
    assert rate.p_value == pytest.approx(2 * tail)


@pytest.mark.parametrize("length", [1, 5])
@pytest.mark.parametrize("crashes", [0.5, 2, 8])
def test_the_interval_holds_when_a_few_dates_have_half_the_breaches(crashes, length):
    rng, part, held = np.random.default_rng(0), crashes * length / verdicts.DATES, []
    for _ in range(200):
        alone = rng.binomial(20, part / (1 - part), verdicts.DATES)
        breaches = np.where(verdicts.some_dates(rng, part, length), 20, alone)
        rate = breach_rate(breaches, np.full(verdicts.DATES, 20), 2 * part)
        held.append(rate.low <= 2 * part <= rate.high)
    # No sample shows how long a run would be, if it has had none.
    assert np.mean(held) >= (0.87 if length == 1 or crashes > 2 else 0.6)


@pytest.mark.parametrize(("dates", "firms"), [(3, 20), (2, 30), (4, 15), (60, 1)])
def test_sixty_breaches_in_a_hundred_fail_on_however_few_dates(dates, firms):
    source, target = np.zeros((2, max(firms, 2), 1000))
    crashes = np.arange(dates) * (1000 // dates)
    source[:firms, crashes] = target[:firms, crashes] = -2
    source[0, 5::24][:40] = -2
    row = joint_breach(PairForecasts(source, target, *-np.ones((2, *source.shape))), 0.05)
    assert (row["n"], row["violations"], row["passes"]) == (100, 60, False)


@pytest.mark.parametrize("fault", [None, *FAULTS])
def test_correct_forecasts_pass_and_those_breached_twice_too_often_do_not(fault):
    for rows in (
        verdicts.var_verdicts(40, fault, 3, 0.85, 0.05),
        verdicts.covar_verdicts(60, fault, 10, 0.6, 0.05, "exposure"),
    ):
        assert share(rows, True) <= 0.05 if fault else share(rows, True) >= 0.85
