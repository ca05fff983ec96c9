"""How each series moves with the mean of the others, over the last years."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tailhouse.study.doubts.rulings import Rulings
from tailhouse.study.quotes import Series
from tailhouse_models.core.arrays import Floats

MOST_DATES, FEWEST_DATES = 1500, 60


class Comovement(NamedTuple):
    """Each array has a value for each series. A correlation is NaN where dates are too few."""

    typical_move: Floats
    same_day: Floats
    day_later: Floats  # its move against the others' of the day before
    day_earlier: Floats
    dates: Floats


def comovement(market: Sequence[Series], rulings: Rulings) -> Comovement:
    recent = [rulings.within_study(series).where(slice(-MOST_DATES, None)) for series in market]
    quoted = [own.days for own in recent] or [np.zeros(0, np.int32)]
    days = np.unique(np.concatenate(quoted))[-MOST_DATES:]
    moves, typical = np.zeros((len(market), len(days))), np.full(len(market), np.nan)
    for i, own in enumerate(recent):
        values = own.values if rulings.are_returns else np.diff(np.log(own.values))
        dated = own.days[len(own.days) - len(values) :]
        is_used = (values != 0) & (dated >= days[:1].sum())
        if is_used.sum() >= FEWEST_DATES:
            typical[i] = np.median(np.abs(values[is_used]))
            # Clipped, or one crisis would decide it.
            moves[i, days.searchsorted(dated[is_used])] = (values[is_used] / typical[i]).clip(-3, 3)
    others = moves.sum(axis=0) - moves
    return Comovement(
        typical,
        _correlations(moves, others),
        _correlations(moves[:, 1:], others[:, :-1]),
        _correlations(moves[:, :-1], others[:, 1:]),
        np.count_nonzero(moves * others, axis=1),
    )


def _correlations(left: Floats, right: Floats) -> Floats:
    """Row by row, over the dates on which both move."""
    is_known = (left != 0) & (np.abs(right) > 1e-9)
    left, right = left * is_known, right * is_known
    pairs = ((left, right), (left, left), (right, right))
    both, *squares = (np.einsum("it,it->i", *pair) for pair in pairs)
    scales = np.where(
        is_known.sum(axis=1) >= FEWEST_DATES, np.sqrt(squares[0] * squares[1]), np.nan
    )
    return both / scales
