"""How losses pass from borrowers to lenders, for many scenarios at once.

In every method a bank's loss is its shock, plus its loans times the share that each borrower
passes on. The methods differ only in that share. Arrays are (banks, scenarios).
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from tailhouse_models.core.arrays import Flags, Floats, Ints

ROUNDING = 1e-12
SETTLED = 1e-13  # a change in every share passed on that is below this ends a scenario
MOST_ROUNDS = 100_000
DENSE = 0.1  # with more of all links than this, a plain matrix multiplies faster


class UnsettledError(ArithmeticError):
    """Losses still circulate after MOST_ROUNDS."""


@dataclass(frozen=True)
class Banks:
    loans: csr_array  # [j, i] is what i owes j
    equity: Floats
    assets: Floats  # NaN if unknown
    loss_given_default: float = 1
    outside_recovery: float = 1  # Rogers and Veraart's α
    interbank_recovery: float = 1  # and β

    @cached_property
    def lent(self) -> Floats:
        return np.asarray(self.loans.sum(axis=1))

    @cached_property
    def settled(self) -> Floats:
        """DebtRank's losses from the banks that have no equity. They spend no one's single pass."""
        return final_losses(self, "debtrank", np.zeros((len(self.equity), 1)))

    def stress(self, losses: Floats) -> Floats:
        """min(1, losses ÷ equity), and 1 with no equity."""
        equity = self.equity[:, None]
        shares = losses / np.where(equity > 0, equity, np.inf)
        return np.where((equity <= 0) | (shares >= 1 - ROUNDING), 1, shares)


# From the banks, their shocks as shares of equity, their losses, and what they passed on so far.
Rule = Callable[[Banks, Floats, Floats, Floats], Floats]


def _cascade(banks: Banks, shocks: Floats, losses: Floats, passed: Floats) -> Floats:
    return banks.loss_given_default * (banks.stress(losses) == 1)


def _debtrank(banks: Banks, shocks: Floats, losses: Floats, passed: Floats) -> Floats:
    """Battiston and others (2012): only a bank's first stress, beyond any that was there before."""
    before = banks.stress(banks.settled) * shocks.any(axis=0) if shocks.any() else 0
    return np.where(passed > 0, passed, banks.stress(losses) - before)


def _linear_debtrank(banks: Banks, shocks: Floats, losses: Floats, passed: Floats) -> Floats:
    """Bardoscia and others (2015): each rise in it too."""
    return banks.stress(losses)


def _clearing(banks: Banks, shocks: Floats, losses: Floats, passed: Floats) -> Floats:
    """Eisenberg and Noe (2001): the share of its debts that it cannot pay.

    Payments start whole and only fall, so they end at the greatest fixed point.
    """
    assets, equity, lent = banks.assets[:, None], banks.equity[:, None], banks.lent[:, None]
    is_failed = (shocks == 1) | (equity <= 0)
    hit, owed = shocks * np.maximum(equity, 0), assets - equity
    outside, receipts = assets - lent - np.where(is_failed, 0, hit), lent - (losses - hit)
    recovered = banks.outside_recovery * outside + banks.interbank_recovery * receipts
    unpaid = np.clip(1 - recovered / np.where(owed > 0, owed, np.inf), 0, 1)
    unpaid *= outside + receipts < owed - ROUNDING * assets
    return np.maximum(unpaid, banks.loss_given_default * is_failed)


RULES: dict[str, Rule] = {
    "debtrank": _debtrank,
    "linear_debtrank": _linear_debtrank,
    "cascade": _cascade,
    "clearing": _clearing,
}


def rounds(banks: Banks, method: str, shocks: Floats) -> Iterator[tuple[Ints, Floats]]:
    """The scenarios that still run, and their losses so far. The first round is the shock."""
    loans = banks.loans
    if method == "debtrank":  # no one loan can take more than all of its lender's equity
        limits = np.repeat(np.maximum(banks.equity, 0), np.diff(loans.indptr))
        loans = csr_array(
            (np.minimum(loans.data, limits), loans.indices, loans.indptr), loans.shape
        )
    if loans.nnz > DENSE * len(banks.equity) ** 2:
        loans = loans.toarray()

    running, passed = np.arange(shocks.shape[1]), np.zeros(shocks.shape)
    losses = hits = shocks * np.maximum(banks.equity, 0)[:, None]
    if method == "debtrank" and shocks.any():
        losses = hits = hits + banks.settled * shocks.any(axis=0)
    for _ in range(MOST_ROUNDS):
        yield running, losses
        before, passed = passed, RULES[method](banks, shocks, losses, passed)
        moves: Flags = np.abs(passed - before).max(axis=0) > SETTLED
        if not moves.any():
            return
        if not moves.all():
            running = running[moves]
            shocks, hits, passed = (
                np.compress(moves, own, axis=1) for own in (shocks, hits, passed)
            )
        losses = hits + loans @ passed
    raise UnsettledError


def final_losses(banks: Banks, method: str, shocks: Floats) -> Floats:
    """Scenarios go a few at a time, so that their arrays stay in the processor's cache."""
    final, step = np.empty(shocks.shape), max(16, 2**16 // len(shocks))
    for start in range(0, shocks.shape[1], step):
        some = np.ascontiguousarray(shocks[:, start : start + step])
        earlier, losses = np.arange(0), some[:, :0]
        for running, latest in rounds(banks, method, some):
            if len(running) < len(earlier):
                final[:, start + earlier] = losses
            earlier, losses = running, latest
        final[:, start + earlier] = losses
    return final
