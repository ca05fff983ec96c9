"""Contagion against plain twins, a linear programme and published examples."""

import numpy as np
import pytest
from scipy.optimize import linprog
from scipy.sparse import csr_array

from tailhouse_models.methods.contagion.estimation import maximum_entropy, minimum_density
from tailhouse_models.methods.contagion.rules import Banks, final_losses, rounds

SEEDS = range(25)


def random_banks(seed, **terms):
    rng = np.random.default_rng(seed)
    n = int(rng.integers(3, 30))
    loans = rng.exponential(1, (n, n)) * (rng.random((n, n)) < rng.uniform(0.03, 0.6))
    np.fill_diagonal(loans, 0)
    equity = rng.uniform(0.1, 3, n)
    assets = np.maximum(loans.sum(axis=1), loans.sum(axis=0) + equity) + rng.exponential(1, n)
    shocks = rng.choice([0, 0, 0, 0, 0.5, 1], (n, 4))
    return Banks(csr_array(loans), equity, assets, **terms), loans, shocks


def plain_stress(method, loans, equity, stress):
    """One scenario, each bank passing on what the paper says."""
    n, passed = len(equity), np.zeros(len(equity))
    for _ in range(20_000):
        if method == "cascade":
            sending = np.where((stress >= 1) & (passed == 0), 1.0, 0)
        else:
            sending = stress - passed if method == "linear_debtrank" else stress * (passed == 0)
        if sending.max() < 1e-15:
            break
        weights = loans / equity[:, None]
        weights = np.minimum(weights, 1) if method == "debtrank" else weights
        passed = passed + sending
        stress = np.array([min(1, stress[j] + weights[j] @ sending) for j in range(n)])
    return stress


@pytest.mark.parametrize("method", ["cascade", "debtrank", "linear_debtrank"])
@pytest.mark.parametrize("seed", SEEDS)
def test_stress_is_that_of_a_plain_twin(method, seed):
    banks, loans, shocks = random_banks(seed)
    expected = [plain_stress(method, loans, banks.equity, own) for own in shocks.T]
    found = banks.stress(final_losses(banks, method, shocks))
    np.testing.assert_allclose(found.T, expected, atol=1e-9)


def terms_of(banks, loans, shock):
    owed = banks.assets - banks.equity
    outside = banks.assets - loans.sum(axis=1) - shock * banks.equity * (shock < 1)
    return owed, outside, np.where(shock == 1, 1 - banks.loss_given_default, 1) * owed, loans / owed


@pytest.mark.parametrize("seed", SEEDS)
def test_clearing_pays_the_most_that_a_linear_programme_can(seed):
    banks, loans, shocks = random_banks(seed, loss_given_default=0.8)
    shock = (shocks[:, 0] == 1) * 1.0
    owed, outside, most, shares = terms_of(banks, loans, shock)
    best = linprog(
        -np.ones(len(owed)), np.eye(len(owed)) - shares, outside, bounds=np.c_[0 * most, most]
    )
    losses = final_losses(banks, "clearing", shock[:, None])[:, 0] - shock * banks.equity
    np.testing.assert_allclose(losses, shares @ (owed - best.x), atol=1e-7)


@pytest.mark.parametrize("seed", SEEDS)
def test_with_default_costs_it_is_the_greatest_of_all_fixed_points(seed):
    """Each set of defaulters has one solution, which counts if just those banks default in it."""
    rng = np.random.default_rng(seed)
    loans = rng.exponential(1, (6, 6)) * (1 - np.eye(6))
    equity = rng.uniform(0.3, 2.5, 6)
    assets = np.maximum(loans.sum(axis=1), loans.sum(axis=0) + equity) + equity
    banks = Banks(csr_array(loans), equity, assets, 0.6, 0.5, 0.7)
    shock = np.array([1, 0.5, 0, 0, 0, 0])
    owed, outside, most, shares = terms_of(banks, loans, shock)
    solutions = []
    for code in range(2**7):
        defaults = (code >> np.arange(6) & 1).astype(bool)
        is_short = defaults & ((shock < 1) | (code >= 2**6))  # or else it pays its most
        matrix = np.eye(6) - 0.7 * shares * is_short[:, None]
        paid = np.linalg.solve(matrix, np.where(is_short, 0.5 * outside, most))
        receipts = shares @ paid
        able = np.where(outside + receipts >= owed, owed, 0.5 * outside + 0.7 * receipts)
        if np.allclose(paid, np.minimum(able, most)):
            solutions.append(paid)
    losses = final_losses(banks, "clearing", shock[:, None])[:, 0] - shock * equity
    np.testing.assert_allclose(losses, shares @ (owed - np.max(solutions, axis=0)), atol=1e-9)


def test_a_chain_fails_one_bank_a_round():
    banks = Banks(csr_array(np.eye(4, k=-1) * 5), np.array([1.0, 5, 4, 6]), np.full(4, np.nan))
    failed = [
        (banks.stress(own) == 1).sum() for _, own in rounds(banks, "cascade", np.eye(4)[:, :1])
    ]
    assert failed == [1, 2, 3, 3]


def test_maximum_entropy_gives_the_published_example():
    matrix = maximum_entropy(np.array([7.0, 5, 3, 1, 3, 0, 1]), np.array([4.0, 5, 5, 0, 0, 2, 4]))
    assert list(matrix[0].round(2)) == [0, 2.53, 2.18, 0, 0, 0.74, 1.55]


@pytest.mark.parametrize("seed", range(100))
def test_estimates_meet_their_totals_and_nobody_lends_to_itself(seed):
    rng = np.random.default_rng(seed)
    n = int(rng.integers(2, 25))
    truth = rng.lognormal(0, 2, (n, n)) * (rng.random((n, n)) < 0.5)
    truth[0, 1] = 1
    if seed % 5 == 0:  # a star, which leaves no freedom
        truth[1:, 1:] = 0
    np.fill_diagonal(truth, 0)
    loans, debts = truth.sum(axis=1), truth.sum(axis=0)
    dense, sparse = maximum_entropy(loans, debts), minimum_density(loans, debts, rng)
    for matrix in (dense, sparse):
        totals = [matrix.sum(axis=1), matrix.sum(axis=0)]
        np.testing.assert_allclose(totals, [loans, debts], rtol=0, atol=1e-9 * loans.sum())
        assert matrix.min() >= 0 and not matrix.diagonal().any()
    assert np.count_nonzero(sparse) <= 2 * n


def test_a_bank_that_has_already_failed_does_not_stop_debtrank_passing_through_its_lender():
    loans = np.diag([10.0, 10, 10, 0], k=-1)
    loans[2, 4] = 0.01
    banks = Banks(csr_array(loans), np.array([10.0, 10, 10, 10, -1]), np.full(5, np.nan))
    stress = banks.stress(final_losses(banks, "debtrank", np.eye(5)[:, :1]))
    assert stress[:, 0] == pytest.approx(1)
