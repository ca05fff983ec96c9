"""The banks of an interbank market on one date, and what is known of their loans."""

from dataclasses import dataclass
from datetime import date as Date

import numpy as np

from tailhouse_models.core.arrays import Floats, Ints

# Totals that are published, or converted, are rounded.
TOLERANCE = 1e-6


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

    def balanced(self) -> "Totals":
        """With one more party if they differ: the rest of the world, which never fails."""
        if self.is_balanced:
            return Totals(self.loans, self.debts * (self.loans.sum() / self.debts.sum()))
        gap = self.loans.sum() - self.debts.sum()
        return Totals(np.append(self.loans, max(-gap, 0)), np.append(self.debts, max(gap, 0)))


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
