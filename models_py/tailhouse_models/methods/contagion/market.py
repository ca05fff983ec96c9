"""The banks of an interbank market on one date, and what is known of their loans."""

from dataclasses import dataclass
from datetime import date as Date

import numpy as np

from tailhouse_models.core.arrays import Floats, Ints

# Totals that are published, or converted, are rounded.
TOLERANCE = 1e-4


@dataclass(frozen=True)
class Links:
    network: str
    borrowers: Ints  # positions among the banks
    lenders: Ints
    amounts: Floats


@dataclass(frozen=True)
class Totals:
    loans: Floats
    debts: Floats

    @property
    def is_balanced(self) -> bool:
        return bool(abs(self.loans.sum() - self.debts.sum()) <= TOLERANCE * self.loans.sum())

    @property
    def overhangs(self) -> Floats:
        """How much each bank would have to lend to itself, beyond rounding."""
        whole = max(self.loans.sum(), self.debts.sum())
        beyond = self.loans + self.debts - whole
        return np.where(beyond > TOLERANCE * whole, beyond, 0)

    def balanced(self) -> "Totals":
        """If need be with one more party, as small as can be, which never fails."""
        if self.is_balanced and not self.overhangs.any():
            return Totals(self.loans, self.debts * (self.loans.sum() / self.debts.sum()))
        gap, both = self.loans.sum() - self.debts.sum(), self.overhangs.max()
        lends, borrows = max(-gap, 0) + both, max(gap, 0) + both
        return Totals(np.append(self.loans, lends), np.append(self.debts, borrows))


@dataclass(frozen=True)
class Market:
    date: Date | None  # None for a network without dates
    known_on: Date
    ids: tuple[str, ...]
    equity: Floats
    assets: Floats  # NaN if unknown
    exposures: Links | Totals

    @property
    def weights(self) -> Floats:
        """Shares of total assets, or of equity where some bank's are unknown."""
        sizes = self.assets if (self.assets > 0).all() else np.maximum(self.equity, 0)
        return sizes / (sizes.sum() or 1)
