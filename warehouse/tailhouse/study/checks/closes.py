"""Notice markets whose closes are hours apart, by the one that follows the other a day later."""

from collections.abc import Iterator, Sequence

import numpy as np

from tailhouse.study.quotes import Series
from tailhouse.study.readers.schemas import Finding

MOST_SERIES, MOST_DATES, FEWEST_DATES = 40, 1500, 120
# Of a correlation with the day before, over the reverse one: in itself, and in standard errors.
LEAST_LEAD, LEAST_ERRORS = 0.18, 5.5


def mixed_closes(market: Sequence[Series], are_returns: bool) -> Iterator[Finding]:
    chosen = [
        own for own in market[:: 1 + len(market) // MOST_SERIES] if len(own.days) > FEWEST_DATES
    ]
    if len(chosen) < 2:
        return
    days = np.unique(np.concatenate([own.days[-MOST_DATES:] for own in chosen]))[-MOST_DATES:]
    moves = np.zeros((len(chosen), len(days)))
    for row, own in zip(moves, chosen, strict=True):
        recent = (
            own.values[-MOST_DATES:] if are_returns else np.diff(np.log(own.values[-MOST_DATES:]))
        )
        dated = own.days[-len(recent) :]
        # Clipped, or one crisis would decide it.
        limit = 3 * np.median(np.abs(recent))
        row[days.searchsorted(dated[dated >= days[0]])] = recent.clip(-limit, limit)[
            dated >= days[0]
        ]
    is_known = (moves != 0).astype(float)
    with np.errstate(divide="ignore", invalid="ignore"):
        moves /= np.sqrt((moves**2).sum(axis=1) / is_known.sum(axis=1))[:, None]
        # Not by BLAS, whose threads take longer to wake than these products do.
        counts, sums = (
            np.einsum("it,jt->ij", own[:, 1:], own[:, :-1]) for own in (is_known, moves)
        )
        follows = sums / counts
        leads = np.minimum(follows, follows - follows.T)
        is_clear = (
            (counts >= FEWEST_DATES)
            & (leads > LEAST_LEAD)
            & (leads * np.sqrt(counts) > LEAST_ERRORS)
        )
    if is_clear.any():
        early, late = np.unravel_index(np.where(is_clear, leads, 0).argmax(), leads.shape)
        detail = (
            f"It follows {chosen[late].id} a day later (correlation {follows[early, late]:.2f}), "
            "as it would if their exchanges closed hours apart, or if it seldom traded. Daily "
            "returns then understate their link: write frequency: weekly."
        )
        yield chosen[early].finding("mixed_closes", detail)
