"""Tell a bad tick or an unadjusted split from a real crash."""

from collections.abc import Iterator, Sequence
from functools import cache

import numpy as np
import pyarrow as pa

from tailhouse.settings.corrections import Correction, correction_line
from tailhouse.study.quotes import Series, each_series
from tailhouse.study.readers.schemas import Finding
from tailhouse_models.core.arrays import Floats

# A jump is a log move beyond both of these: a size, and a multiple of the median move around it.
JUMP, JUMP_IN_MEDIANS, NEIGHBOURS = 0.2, 8, 20
# A spike is undone, to within this share of itself, in so many quotes.
UNDONE, SPIKE_QUOTES = 0.2, 3
SPLITS = np.array([1.5, 2, 3, 4, 5, 6, 7, 8, 10, 15, 20, 25, 50, 100, 1000])
# What a split leaves unexplained is an ordinary move: so many medians, within these bounds.
SPLIT_IN_MEDIANS, SPLIT_TOLERANCES = 5, (0.01, 0.06)
MARKET_IN_MEDIANS, MOST_PEERS = 4, 50


def suspect_jumps(
    prices: Sequence[Series], caps: pa.Table, corrections: Sequence[Correction]
) -> Iterator[Finding]:
    caps_by_id = cache(lambda: {series.id: series.positive() for series in each_series(caps)})
    for series in prices:
        kept = [own for own in corrections if own.keep == series.id]
        moves, settled = np.log(series.values[1:] / series.values[:-1]), 0
        for i in np.flatnonzero(np.abs(moves) > JUMP).tolist():
            nearby = moves[max(i - NEIGHBOURS, 0) : i + NEIGHBOURS]
            around = np.abs(np.delete(nearby, min(i, NEIGHBOURS)))
            if (
                i < settled
                or not around.size
                or abs(moves[i]) < JUMP_IN_MEDIANS * np.median(around)
            ):
                continue
            left = np.abs(np.cumsum(moves[i : i + SPIKE_QUOTES + 1]))
            if (undone := np.flatnonzero(left < UNDONE * abs(moves[i]))).size:
                settled = i + int(undone[0]) + 1
            if any(own.first <= series.date(i + 1) <= own.last for own in kept):
                continue
            if undone.size:
                yield _spike(series, i, settled)
            elif (ratio := _split_ratio(moves[i], around)) and not (
                _cap_moves_too(series, i, caps_by_id().get(series.id))
                or _market_moves_too(series, i, prices)
            ):
                yield _split(series, i, ratio)


def _split_ratio(move: float, around: Floats) -> float | None:
    """A split comes out of the blue, where a crash has other large moves around it."""
    ratio = SPLITS[np.abs(np.log(SPLITS) - abs(move)).argmin()]
    tolerance = np.clip(SPLIT_IN_MEDIANS * np.median(around), *SPLIT_TOLERANCES)
    # A large ratio is no crash, however wild the trading.
    is_calm = around.max() < min(abs(move) / 3, 0.15) or (
        ratio >= 10 and around.max() < abs(move) / 3
    )
    return float(ratio) if abs(np.log(ratio) - abs(move)) < tolerance and is_calm else None


def _move_between(series: Series, first: int, last: int) -> float:
    """In logs. NaN unless it is quoted on both days."""
    places = np.minimum(series.days.searchsorted([first, last]), len(series.days) - 1)
    if not len(series.days) or series.days[places].tolist() != [first, last]:
        return np.nan
    return float(np.log(series.values[places[1]] / series.values[places[0]]))


def _cap_moves_too(series: Series, i: int, caps: Series | None) -> bool:
    """A split leaves the cap as it was."""
    days = series.days[i : i + 2].tolist()
    return caps is not None and _move_between(caps, *days) / _move_between(series, *days) > 0.5


def _market_moves_too(series: Series, i: int, prices: Sequence[Series]) -> bool:
    """Whether the others moved the same way that day, and far more than is usual for them."""
    first, last = series.days[i : i + 2].tolist()
    in_medians = []
    for other in prices[:: max(1, len(prices) // MOST_PEERS)]:
        if other is not series and np.isfinite(move := _move_between(other, first, last)):
            usual = np.median(np.abs(np.diff(np.log(other.values))))
            in_medians.append(move / usual if usual else 0)
    direction = np.sign(_move_between(series, first, last))
    return bool(in_medians) and bool(direction * np.median(in_medians) > MARKET_IN_MEDIANS)


def _change(series: Series, i: int) -> str:
    return f"The price goes from {series.values[i]:g} to {series.values[i + 1]:g}"


def _spike(series: Series, i: int, settled: int) -> Finding:
    line = correction_line(
        "drop", series.id, start_date=series.date(i + 1), end_date=series.date(settled - 1)
    )
    there_and_back = f"{_change(series, i)}, and back to {series.values[settled]:g}"
    detail = f"{there_and_back}: a bad tick? If so, write {line}"
    return series.finding("spike", detail, i + 1)


def _split(series: Series, i: int, ratio: float) -> Finding:
    falls = series.values[i + 1] < series.values[i]
    name, factor = (f"{ratio:g}-for-1", 1 / ratio) if falls else (f"1-for-{ratio:g}", ratio)
    line = correction_line("multiply", series.id, by=f"{factor:.10g}", end_date=series.date(i))
    detail = f"{_change(series, i)}, and stays: an unadjusted {name} split? If so, write {line}"
    return series.finding("likely_split", detail, i + 1)
