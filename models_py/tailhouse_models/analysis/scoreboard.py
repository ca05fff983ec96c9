"""Compare methods on the forecasts that they all have."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from tailhouse_models.analysis.breach_rate import breach_rate, is_near, verdict
from tailhouse_models.analysis.breaches import ROUNDING, count_breaches, count_so_far
from tailhouse_models.analysis.long_run import newey_west
from tailhouse_models.core.arrays import Flags, Floats, Ints, Rows
from tailhouse_models.solvers.quantile_regression import tick_loss

# A shorter series would pass every test, whatever the method.
FEWEST_DATES = 20
# For its own tests to count, a series must expect as many breaches as in Basel's 250 dates at 1%.
FEWEST_BREACHES = 2.5
# Of the pooled test. It is that of each series' tests, since any of them can fail a method.
SIGNIFICANCE = 0.01
# One sparse method may not cut the others' forecasts, or their FZ0 dates, below these shares.
LEAST_SHARED, LEAST_WITH_SHORTFALL = 0.2, 0.9

Series = tuple[str | None, str]  # source and target


@dataclass(frozen=True)
class Forecast:
    """One method's forecasts of one series, on the whole calendar. NaN is none."""

    quantiles: Floats
    shortfalls: Floats | None = None


Forecasts = Mapping[Series, Forecast]
Dates = dict[Series, Flags]


def score_methods(
    methods: Mapping[str, Forecasts], returns: Mapping[str, Floats], level: float, system: str
) -> tuple[list[Rows], list[Rows]]:
    """The counts of each method and series on the common dates, and a row for each method.

    A method that is left out has a row too, with no rank. `reason` says what a row lacks.
    """
    known = {name: _known_dates(methods[name], returns) for name in sorted(methods)}
    admitted, common = _admit(known, system)
    totals: dict[str, Rows] = {
        name: {"reason": "too_few_forecasts" if _size(dates) else "nothing_to_test"}
        for name, dates in known.items()
    }
    counts: list[Rows] = []
    if admitted:
        board = {name: methods[name] for name in sorted(admitted)}
        for name, forecasts in board.items():
            for (source, target), dates in common.items():
                quantiles = forecasts[source, target].quantiles[dates]
                key = {"method": name, "source_id": source, "target_id": target}
                counts.append(key | count_breaches(returns[target][dates], quantiles, level))
        for score in (_rank_by_tick_loss, _score_shortfalls, _pool_breaches):
            for name, row in score(board, common, returns, level).items():
                totals[name] |= row
        has_verdict = _size(common) * level >= FEWEST_BREACHES * len(common)
        for name, forecasts in board.items():
            reason = None if has_verdict or totals[name]["passes"] is not None else "no_verdict"
            claims_shortfalls = any(own.shortfalls is not None for own in forecasts.values())
            if claims_shortfalls and "fz0_loss" not in totals[name]:
                reason = "no_fz0"
            totals[name] |= {"has_verdict": has_verdict, "reason": reason}
    return counts, [{"method": name, **row} for name, row in totals.items()]


def counts_so_far(
    methods: Mapping[str, Forecasts],
    returns: Mapping[str, Floats],
    level: float,
    system: str,
    ends: Ints,
) -> Iterator[Rows]:
    """Each method's and series' counts on the common dates, up to each `end` of the calendar."""
    known = {name: _known_dates(methods[name], returns) for name in sorted(methods)}
    admitted, common = _admit(known, system)
    lengths: dict[Series, Ints] = {
        s: np.cumsum(dates, dtype=int)[ends] for s, dates in common.items()
    }
    spare = np.zeros(len(ends))
    for n in lengths.values():
        spare += np.where(n >= FEWEST_DATES, n * level - FEWEST_BREACHES, 0)
    for name in admitted:
        for series, dates in common.items():
            errors = (returns[series[1]] - methods[name][series].quantiles)[dates]
            counts = lengths[series] >= FEWEST_DATES
            row: Rows = {"end": ends[counts], "has_verdict": spare[counts] > -ROUNDING}
            yield {
                "method": name,
                **row,
                **count_so_far(errors < -ROUNDING, lengths[series][counts]),
            }


def pooled_so_far(
    methods: Mapping[str, Forecasts],
    returns: Mapping[str, Floats],
    level: float,
    system: str,
    ends: Ints,
) -> Iterator[Rows]:
    """Each method's pooled test up to each `end`, on the series that were long enough by then."""
    known = {name: _known_dates(methods[name], returns) for name in sorted(methods)}
    admitted, common = _admit(known, system)
    joins = {s: np.flatnonzero(dates)[FEWEST_DATES - 1] for s, dates in common.items()}
    for name in admitted:
        counts = _by_date(methods[name], {}, returns)
        for before, end in pairwise([-1, *ends]):
            joined = {s: dates for s, dates in common.items() if before < joins[s] <= end}
            counts += _by_date(methods[name], joined, returns)
            if end >= min(joins.values()):
                yield {"method": name, "end": end, **_pooled_test(counts[:, : end + 1], level)}


def fz0_loss(returns: Floats, var: Floats, es: Floats, level: float) -> Floats:
    """Patton, Ziegel and Chen's (v − r)⁺ / (−q·e) + v/e + ln(−e) − 1, for an ES e below zero."""
    return np.asarray(np.maximum(var - returns, 0) / (-level * es) + var / es + np.log(-es) - 1)


def diebold_mariano(differences: Floats) -> float | None:
    """The mean over its Newey-West error. None if it never varies."""
    variance = newey_west(differences[None])[0, 0]
    if variance <= ROUNDING**2:
        return None
    return float(differences.mean() / np.sqrt(variance / len(differences)))


def _known_dates(forecasts: Forecasts, returns: Mapping[str, Floats]) -> Dates:
    return {
        series: ~np.isnan(forecasts[series].quantiles - returns[series[1]])
        for series in sorted(forecasts)
    }


def _size(dates: Dates, among: Collection[Series] | None = None) -> int:
    return sum(int(np.count_nonzero(dates[s])) for s in dates if among is None or s in among)


def _shared(one: Dates, other: Dates) -> Dates:
    both = {series: one[series] & other[series] for series in one if series in other}
    return {series: dates for series, dates in both.items() if dates.sum() >= FEWEST_DATES}


def _admit(known: Mapping[str, Dates], system: str) -> tuple[list[str], Dates]:
    """The methods on the board, and their common dates. They join from the fullest down."""
    usable = {name: _shared(dates, dates) for name, dates in known.items()}
    # Pairs of institutions far outnumber those with the system, and a method need not have them.
    every = {series for dates in usable.values() for series in dates}
    core = {series for series in every if series[0] is None or system in series} or every
    sizes = {name: _size(dates, core) for name, dates in usable.items()}

    admitted: list[str] = []
    common: Dates = {}
    for name in sorted(sizes, key=lambda name: -sizes[name]):
        narrower = _shared(common, usable[name]) if admitted else usable[name]
        if narrower and _size(narrower, core) >= LEAST_SHARED * max(sizes.values()):
            admitted.append(name)
            common = narrower
    return admitted, common


def _by_date(forecasts: Forecasts, common: Dates, returns: Mapping[str, Floats]) -> Ints:
    """(2, dates): the breaches and the forecasts of these series."""
    counts = np.zeros((2, len(next(iter(returns.values())))), int)
    for series, dates in common.items():
        counts[0] += dates & (returns[series[1]] - forecasts[series].quantiles < -ROUNDING)
        counts[1] += dates
    return counts


def _pooled_test(counts: Ints, level: float) -> Rows:
    rate = breach_rate(counts[0], counts[1], level)
    passes = verdict(rate.p_value < SIGNIFICANCE, is_near(rate.low, rate.high, level))
    return rate.columns | {"hit_rate_p": rate.p_value, "passes": passes}


def _pool_breaches(
    board: Mapping[str, Forecasts], common: Dates, returns: Mapping[str, Floats], level: float
) -> dict[str, Rows]:
    return {name: _pooled_test(_by_date(board[name], common, returns), level) for name in board}


def _rank_by_tick_loss(
    board: Mapping[str, Forecasts], common: Dates, returns: Mapping[str, Floats], level: float
) -> dict[str, Rows]:
    # Series move together, so the test's unit is the date, not the forecast.
    series_by_date = np.sum(list(common.values()), axis=0)
    used = series_by_date > 0
    losses = {name: np.zeros(len(used)) for name in board}
    for name, forecasts in board.items():
        for series, dates in common.items():
            errors = returns[series[1]] - forecasts[series].quantiles
            losses[name] += np.where(dates, tick_loss(errors, level), 0)

    means = {name: losses[name].sum() / series_by_date.sum() for name in board}
    ranked = sorted(board, key=lambda name: means[name])
    return {
        name: {
            "rank": rank,
            "tick_loss": means[name],
            "dm": diebold_mariano((losses[name] - losses[ranked[0]])[used] / series_by_date[used]),
        }
        for rank, name in enumerate(ranked, start=1)
    }


def _score_shortfalls(
    board: Mapping[str, Forecasts], common: Dates, returns: Mapping[str, Floats], level: float
) -> dict[str, Rows]:
    """FZ0 needs an ES below zero, so a date where one method lacks that is dropped for all."""
    shortfalls: dict[str, dict[Series, Floats]] = {}
    scored = dict(common)
    for name, forecasts in board.items():
        own = {s: es for s in common if (es := forecasts[s].shortfalls) is not None}
        negative = {s: common[s] & (es < -ROUNDING) for s, es in own.items()}
        if _size(negative) >= LEAST_WITH_SHORTFALL * _size(common):
            shortfalls[name] = own
            scored = {s: dates & negative[s] for s, dates in scored.items() if s in negative}
    if not (n := _size(scored)):
        return {}

    def total(name: str, series: Series, dates: Flags) -> float:
        var, es = board[name][series].quantiles[dates], shortfalls[name][series][dates]
        return float(fz0_loss(returns[series[1]][dates], var, es, level).sum())

    return {
        name: {"fz0_n": n, "fz0_loss": sum(total(name, *item) for item in scored.items()) / n}
        for name in shortfalls
    }
