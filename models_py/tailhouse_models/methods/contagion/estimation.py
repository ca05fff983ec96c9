"""Who lends to whom, from each bank's totals alone. [j, i] is what i owes j.

The loans and the debts must sum alike, and no bank's two totals may add up to more than that sum.
"""

import numpy as np

from tailhouse_models.core.arrays import Floats

ROUNDING = 1e-12
NEARLY = 1e-7  # nearer than this to a star, scaling takes for ever
MOST_SCALINGS = 200_000


def maximum_entropy(loans: Floats, debts: Floats) -> Floats:
    """Everyone lends to everyone. Scaling rows and columns in turn keeps the form x_j·y_i."""
    if (hub := _hub(loans, debts, NEARLY * loans.sum())) is not None:
        return _with_star(np.zeros((len(loans), len(loans))), hub, loans, debts)
    across = debts
    for _ in range(MOST_SCALINGS):
        down = loans / (across.sum() - across)
        across = debts / (down.sum() - down)
        if np.abs(down * (across.sum() - across) - loans).max() <= ROUNDING * loans.sum():
            break
    matrix = np.outer(down, across)
    np.fill_diagonal(matrix, 0)
    return matrix


def minimum_density(loans: Floats, debts: Floats, rng: np.random.Generator) -> Floats:
    """Few links, each loaded to the full (Anand, Craig and von Peter, 2015).

    Their search undoes links to escape a bank that is left to lend to itself. Here a link stops
    short of causing that, so one pass meets the totals.
    """
    matrix, tiny = np.zeros((len(loans), len(loans))), ROUNDING * loans.sum()
    loans, debts = loans.copy(), debts.copy()
    while (hub := _hub(loans, debts, 2 * len(loans) * tiny)) is None:
        lender, borrower = _unequal_pair(loans, debts, rng)
        others = np.delete(loans + debts, [lender, borrower]).max(initial=0)
        amount = min(loans[lender], debts[borrower], loans.sum() - others)
        matrix[lender, borrower] += amount
        for left, bank in ((loans, lender), (debts, borrower)):
            left[bank] = left[bank] - amount if left[bank] - amount > tiny else 0
    return _with_star(matrix, hub, loans, debts)


def _hub(loans: Floats, debts: Floats, tiny: float) -> int | None:
    """A bank that must be party to every link, if there is one."""
    largest = int((loans + debts).argmax())
    return (
        largest if loans[largest] + debts[largest] >= min(loans.sum(), debts.sum()) - tiny else None
    )


def _with_star(matrix: Floats, hub: int, loans: Floats, debts: Floats) -> Floats:
    matrix[hub] += debts
    matrix[:, hub] += loans
    matrix[hub, hub] = 0
    return matrix


def _unequal_pair(loans: Floats, debts: Floats, rng: np.random.Generator) -> tuple[int, int]:
    """With a chance in proportion to max(loan ÷ debt, debt ÷ loan), by rejection from their sum."""
    inverses = [np.divide(1, own, out=np.zeros(len(own)), where=own > 0) for own in (loans, debts)]
    sides = [(loans, inverses[1]), (inverses[0], debts)]
    lenders = np.concatenate([first * _sum_of_others(second) for first, second in sides])
    while True:
        side, lender = divmod(_drawn(lenders, rng), len(loans))
        borrowers = sides[side][1].copy()
        borrowers[lender] = 0
        borrower = _drawn(borrowers, rng)
        ratio = loans[lender] / debts[borrower]
        if rng.random() * (ratio + 1 / ratio) < max(ratio, 1 / ratio):
            return lender, borrower


def _sum_of_others(values: Floats) -> Floats:
    """Without subtracting, which would lose all beside one huge value."""
    before, after = np.cumsum(values), np.cumsum(values[::-1])[::-1]
    return np.append(0, before[:-1]) + np.append(after[1:], 0)


def _drawn(weights: Floats, rng: np.random.Generator) -> int:
    sums = np.cumsum(weights)
    return int(np.searchsorted(sums, rng.random() * sums[-1], side="right"))
