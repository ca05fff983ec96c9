"""Score each ranking on each outcome, beside the naive rankings."""

from collections.abc import Iterator, Mapping

import numpy as np
from scipy import special

from tailhouse_models.analysis.foresight.outcomes import Outcome
from tailhouse_models.analysis.long_run import cosine_error
from tailhouse_models.core.arrays import Flags, Floats, Rows

NAIVE = "naive"  # the method of those rankings
FEWEST_FIRMS = 5
# Years overlap for twelve months, so only waves of four years or more are nearly undamped.
MONTHS_A_TERM = 24

Key = tuple[str, str]  # measure and method


def score_rankings(rankings: Mapping[Key, Floats], outcome: Outcome) -> Iterator[Rows]:
    """A row for each ranking's mean over the occasions, and one for each that is an event.

    A ranking is (months, entities), with more for riskier.
    """
    judge = _Judge(rankings, outcome)
    for key, risks in judge.risks.items():
        own, rivals = judge.scores(key, key), judge.against_naive(key)
        right = _top_three_right(risks, outcome.values)
        occasions: dict[str | None, Flags] = {None: np.isfinite(own)}
        occasions |= {e: np.isfinite(own) & (np.array(outcome.events) == e) for e in outcome.events}
        for event, chosen in occasions.items():
            if chosen.any():
                row: Rows = {
                    "measure": key[0],
                    "method": key[1],
                    "outcome": outcome.name,
                    "event": event,
                }
                row |= {"n": int(chosen.sum()), "top_three": right[chosen].mean()}
                pairs = {name: pair[:, chosen] for name, pair in rivals.items()}
                yield row | _summary(own[chosen], pairs, has_errors=not outcome.events)


def score_so_far(rankings: Mapping[Key, Floats], key: Key, outcome: Outcome) -> Iterator[Rows]:
    """One ranking's mean again after each `month` whose outcome came in."""
    judge = _Judge(rankings, outcome)
    own, rivals = judge.scores(key, key), judge.against_naive(key)
    scored = np.flatnonzero(np.isfinite(own))
    for n, last in enumerate(scored, start=1):
        pairs = {name: pair[:, scored[:n]] for name, pair in rivals.items()}
        row: Rows = {"measure": key[0], "method": key[1], "outcome": outcome.name, "n": n}
        yield row | {"month": outcome.months[last]} | _summary(own[scored[:n]], pairs, True)


class _Judge:
    """Scores on one outcome. Most rankings cover the same firms, so each is worked out once."""

    def __init__(self, rankings: Mapping[Key, Floats], outcome: Outcome) -> None:
        self.risks = {key: risks[outcome.months] for key, risks in rankings.items()}
        self._values, self._scores = outcome.values, dict[tuple[Key, bytes], Floats]()

    def scores(self, key: Key, other: Key) -> Floats:
        """A ranking's, on the firms and dates that the other has too."""
        is_shared = np.isfinite(self.risks[key] + self.risks[other])
        if (known := (key, is_shared.tobytes())) not in self._scores:
            values = np.where(is_shared, self._values, np.nan)
            self._scores[known] = rank_correlations(self.risks[key], values)
        return self._scores[known]

    def against_naive(self, key: Key) -> dict[str, Floats]:
        return {
            naive[0]: np.array([self.scores(key, naive), self.scores(naive, key)])
            for naive in self.risks
            if naive[1] == NAIVE and naive != key
        }


def rank_correlations(one: Floats, other: Floats) -> Floats:
    """Spearman's, for each row, over the columns that both have. NaN with too few."""
    is_shared = np.isfinite(one + other)
    counts = is_shared.sum(axis=1, keepdims=True)
    ranks = _ranks(np.where(is_shared, [one, other], np.inf))
    x, y = np.where(is_shared, ranks - (counts + 1) / 2, 0)
    scale = np.sqrt((x * x).sum(axis=1) * (y * y).sum(axis=1))
    return (x * y).sum(axis=1) / np.where(
        (counts[:, 0] >= FEWEST_FIRMS) & (scale > 0), scale, np.nan
    )


def _ranks(values: Floats) -> Floats:
    """From 1 along the last axis, with ties averaged. scipy.stats is slow to import."""
    order = np.argsort(values, axis=-1)
    ordered, places = np.take_along_axis(values, order, -1), np.arange(values.shape[-1])
    is_first = np.ones(values.shape, bool)
    is_first[..., 1:] = ordered[..., 1:] != ordered[..., :-1]
    first = np.maximum.accumulate(np.where(is_first, places, 0), axis=-1)
    from_end = np.where(np.roll(is_first, -1, axis=-1)[..., ::-1], places, 0)
    last = len(places) - 1 - np.maximum.accumulate(from_end, axis=-1)[..., ::-1]
    ranks = np.empty(values.shape)
    np.put_along_axis(ranks, order, (first + last) / 2 + 1, -1)
    return ranks


def _top_three_right(risks: Floats, values: Floats) -> Floats:
    is_shared = np.isfinite(risks + values)
    foretold, actual = (
        np.argsort(np.where(is_shared, -v, np.inf), axis=1, kind="stable")[:, :3]
        for v in (risks, values)
    )
    return np.asarray((foretold[:, :, None] == actual[:, None, :]).sum(axis=(1, 2)))


def _summary(own: Floats, rivals: Mapping[str, Floats], has_errors: bool) -> Rows:
    row: Rows = {"correlation": own.mean()}
    if has_errors:
        row["std_error"], row["p_value"] = _error_and_p(own)
    shared = {name: pair[:, np.isfinite(pair.sum(axis=0))] for name, pair in rivals.items()}
    leads = {name: pair[0] - pair[1] for name, pair in shared.items() if pair.size}
    if leads:
        best = min(leads, key=lambda name: leads[name].mean())
        row |= {"best_naive": best, "naive_correlation": shared[best][1].mean()}
        row["difference"] = leads[best].mean()
        if has_errors:
            row["difference_error"], row["difference_p"] = _error_and_p(leads[best])
    return row


def _error_and_p(monthly: Floats) -> tuple[float, float]:
    terms = len(monthly) // MONTHS_A_TERM
    if terms < 2 or not (error := cosine_error(monthly, terms)) > 1e-12:
        return np.nan, np.nan
    return error, float(2 * special.stdtr(terms, -abs(monthly.mean()) / error))
