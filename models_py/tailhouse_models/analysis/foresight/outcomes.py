"""What was known at each month's end, and what came next. More is worse; NaN is unknown.

Arrays are (occasions, entities). No outcome is given for a year or an event that has not ended.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from tailhouse_models.core.arrays import Flags, Floats, Ints
from tailhouse_models.core.panel import Panel

YEAR = np.timedelta64(365, "D")
WORST_SHARE = 0.05


class Event(NamedTuple):
    name: str
    start: np.datetime64
    end: np.datetime64


@dataclass(frozen=True)
class Outcome:
    name: str
    months: Ints  # for each occasion, the month's end whose ranking is judged
    values: Floats
    events: Sequence[str] = ()  # the occasions' names, if they are events


@dataclass(frozen=True)
class Books:
    """(entities, periods), as last reported."""

    assets: Floats
    debts: Floats


def naive_rankings(panel: Panel, books: Books) -> dict[str, Floats]:
    """Size, leverage, and the past year's beta, volatility and correlation with the system."""
    assert panel.market_caps is not None and panel.system is not None
    ends = panel.month_ends()
    past = np.full((3, len(ends), len(panel.ids)), np.nan)
    for month, end in enumerate(ends):
        year = slice(np.searchsorted(panel.dates, panel.dates[end] - YEAR, "right"), end + 1)
        own, system = panel.returns[:, year], panel.returns[panel.system, year]
        is_shared = np.isfinite(own + system)
        # Half a year of returns at least, the latest among them.
        is_long = panel.dates[end] - panel.dates[year][is_shared.argmax(axis=1)] >= YEAR / 2
        counts = is_shared.sum(axis=1)
        x, y = (_centred(values, is_shared) for values in (own, system))
        variance, both, systems = (
            (a * b).sum(axis=1) / np.maximum(counts - 1, 1) for a, b in ((x, x), (x, y), (y, y))
        )
        has = is_long & is_shared[:, -1] & (counts > 2) & (variance > 0) & (systems > 0)
        variance, both, systems = variance[has], both[has], systems[has]
        past[:, month, has] = both / systems, variance, both / np.sqrt(variance * systems)
    with np.errstate(divide="ignore", invalid="ignore"):
        # Debt over assets ranks as assets over equity does, and goes on to negative equity.
        leverage = np.where(panel.is_alive & (books.assets > 0), books.debts / books.assets, np.nan)
    figures = {"size": panel.market_caps[:, ends].T, "leverage": leverage[:, ends].T}
    return figures | dict(zip(("beta", "volatility", "correlation"), past, strict=True))


def _centred(values: Floats, is_known: Flags) -> Floats:
    known, counts = np.where(is_known, values, 0), is_known.sum(axis=1, keepdims=True)
    return np.where(is_known, known - known.sum(axis=1, keepdims=True) / np.maximum(counts, 1), 0)


def next_years(panel: Panel, is_log: bool) -> Iterator[Outcome]:
    """A firm that leaves the market stays in, on the dates that it has."""
    assert panel.market_caps is not None
    ends = panel.month_ends()
    months = np.flatnonzero(panel.dates[ends] + YEAR <= panel.dates[-2])
    tail_loss, system_loss, deepest_fall = np.full((3, len(months), len(panel.ids)), np.nan)
    for month in months:
        stop = np.searchsorted(panel.dates, panel.dates[ends[month]] + YEAR, "right")
        own = panel.returns[:, ends[month] + 1 : stop]
        lowest = np.nancumprod(np.exp(own) if is_log else 1 + own, axis=1).min(axis=1, initial=1)
        deepest_fall[month] = np.where(np.isfinite(own).any(axis=1), 1 - lowest, np.nan)
        system = np.where(np.isfinite(own), own[panel.system], np.nan)
        own = np.where(np.isfinite(system), own, np.nan)
        tail_loss[month], system_loss[month] = _loss_when(own, system), _loss_when(system, own)
    yield Outcome("tail_loss", months, tail_loss)
    yield Outcome("system_loss", months, system_loss)
    yield Outcome("money_loss", months, tail_loss * panel.market_caps[:, ends[months]].T)
    yield Outcome("deepest_fall", months, deepest_fall)


def _loss_when(returns: Floats, other: Floats) -> Floats:
    """Each row's mean loss on the worst of its known dates for the same row of `other`."""
    counts = np.ceil(np.round(WORST_SHARE * np.isfinite(other).sum(axis=1), 9))
    ordered = np.take_along_axis(returns, np.argsort(other, axis=1, kind="stable"), axis=1)
    is_worst = np.arange(ordered.shape[1]) < counts[:, None]
    return -np.where(is_worst, ordered, 0).sum(axis=1) / np.where(counts > 0, counts, np.nan)


def events_of(
    panel: Panel, books: Books, events: Sequence[Event], is_log: bool, capital_ratio: Floats
) -> Iterator[Outcome]:
    assert panel.market_caps is not None
    ends, names, months, losses, shortfalls = panel.month_ends(), [], [], [], []
    for name, start, end in events:
        month = int(np.searchsorted(panel.dates[ends], start)) - 1
        during = np.flatnonzero((start <= panel.dates) & (panel.dates <= end))
        if month < 0 or end > panel.dates[-2] or not len(during):
            continue
        returns, caps = panel.returns[:, during], panel.market_caps[:, during]
        growth = np.nanprod(np.exp(returns) if is_log else 1 + returns, axis=1)
        last_cap = caps[np.arange(len(caps)), -1 - np.isfinite(caps)[:, ::-1].argmax(axis=1)]
        names.append(name)
        months.append(month)
        losses.append(np.where(np.isfinite(returns).any(axis=1), 1 - growth, np.nan))
        shortfalls.append(
            capital_ratio * books.debts[:, ends[month]] - (1 - capital_ratio) * last_cap
        )
    if names:
        yield Outcome("event_loss", np.array(months), np.array(losses), names)
        yield Outcome("event_shortfall", np.array(months), np.array(shortfalls), names)
