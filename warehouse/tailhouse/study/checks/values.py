"""Notice values that are probably wrong. They are reported, and never changed."""

import re
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from tailhouse.settings.general import ResolvedSettings
from tailhouse.study.readers.schemas import Finding
from tailhouse.text.hints import did_you_mean, quoted
from tailhouse_models.core.arrays import Floats

# A jump is a log move beyond both of these: a size, and a multiple of the median move around it.
JUMP, JUMP_IN_MEDIANS, NEIGHBOURS = 0.2, 8, 20
# A spike is undone, to within this share of itself, in so many quotes.
UNDONE, SPIKE_QUOTES = 0.2, 3
SPLITS, SPLIT_TOLERANCE = np.array([1.5, 2, 3, 4, 5, 6, 7, 8, 10, 15, 20, 25, 50, 100, 1000]), 0.04
STALE_QUOTES = 10
# No market's typical move is 20% a period.
PERCENT_ABOVE, FEWEST_RETURNS = 0.2, 10
# A series that ended longer ago has left the market; one that ended since may just be behind.
RECENT_DAYS = 35
ALIKE_QUOTES = 20


class Series(NamedTuple):
    file: str
    id: str
    days: NDArray[np.int32]  # since 1970
    values: Floats

    def finding(self, kind: str, detail: str, at: int | None = None) -> Finding:
        day: date | None = None if at is None else np.datetime64(int(self.days[at]), "D").item()
        return Finding(kind, detail, self.file, self.id, day)


def suspect_values(tables: Mapping[str, pa.Table], settings: ResolvedSettings) -> list[Finding]:
    prices = list(_each_series(tables["prices"], only_positive=True))
    returns = list(_each_series(tables["returns"], only_positive=False))
    findings: list[Finding] = []
    for series in prices:
        findings += [*_jumps(series), *_stale_runs(series)]
    for series in _each_series(tables["cds"], only_positive=True):
        findings += _stale_runs(series)
    for series in returns:
        findings += [*_odd_units(series), *_stale_runs(series)]
    market = [series for series in prices + returns if len(series.days)]
    return [*findings, *_early_ends(market, settings), *_copies(market), *_unmatched_ids(tables)]


def _each_series(table: pa.Table, *, only_positive: bool) -> Iterator[Series]:
    if not table.num_rows:
        return
    ids = table["series_id"].combine_chunks()
    codes, values = ids.indices.to_numpy(), table["value"].to_numpy()
    days = table["date"].cast(pa.int32()).to_numpy()
    order = np.argsort(codes, kind="stable") if (codes[1:] < codes[:-1]).any() else None
    grouped = codes if order is None else codes[order]
    edges = np.searchsorted(grouped, np.arange(len(ids.dictionary) + 1, dtype=codes.dtype))
    for name, (start, end) in zip(ids.dictionary.to_pylist(), pairwise(edges), strict=True):
        if start == end:
            continue
        rows = slice(start, end) if order is None else order[start:end]
        file = table["file"][start if order is None else order[start]].as_py()
        its_days, its_values = days[rows], values[rows]
        if (its_days[1:] < its_days[:-1]).any() or its_values.min() <= 0:
            kept = np.argsort(its_days)
            kept = kept[its_values[kept] > 0] if only_positive else kept
            its_days, its_values = its_days[kept], its_values[kept]
        yield Series(file, name, its_days, its_values)


def _jumps(series: Series) -> Iterator[Finding]:
    moves, settled = np.log(series.values[1:] / series.values[:-1]), 0
    for i in np.flatnonzero(np.abs(moves) > JUMP).tolist():
        around = np.abs(
            np.delete(moves[max(i - NEIGHBOURS, 0) : i + NEIGHBOURS], min(i, NEIGHBOURS))
        )
        if i < settled or not around.size or abs(moves[i]) < JUMP_IN_MEDIANS * np.median(around):
            continue
        change = f"The price goes from {series.values[i]:g} to {series.values[i + 1]:g}"
        left = np.abs(np.cumsum(moves[i : i + SPIKE_QUOTES + 1]))
        split = SPLITS[np.abs(np.log(SPLITS) - abs(moves[i])).argmin()]
        if (undone := np.flatnonzero(left < UNDONE * abs(moves[i]))).size:
            settled = i + undone[0] + 1
            detail = f"{change}, and back to {series.values[settled]:g}: a bad tick?"
            yield series.finding("spike", detail, i + 1)
        # A split comes out of the blue, where a crash has other large moves around it.
        elif abs(np.log(split) - abs(moves[i])) < SPLIT_TOLERANCE and 3 * around.max() < abs(
            moves[i]
        ):
            ratio = f"{split:g}-for-1" if moves[i] < 0 else f"1-for-{split:g}"
            detail = f"{change}, and stays: an unadjusted {ratio} split? Use adjusted prices."
            yield series.finding("likely_split", detail, i + 1)


def _stale_runs(series: Series) -> Iterator[Finding]:
    """Only the longest, since a thinly traded series can have hundreds."""
    changes = series.values[1:] != series.values[:-1]
    if len(changes) - np.count_nonzero(changes) < STALE_QUOTES - 1:
        return
    starts = np.flatnonzero(np.concatenate([[True], changes, [True]]))
    lengths = np.diff(starts)
    if runs := int((lengths >= STALE_QUOTES).sum()):
        start = starts[lengths.argmax()]
        others = f", the longest of {runs} such runs" if runs > 1 else ""
        detail = f"It stays at {series.values[start]:g} for {lengths.max()} quotes{others}."
        yield series.finding("stale_run", detail, start)


def _odd_units(series: Series) -> Iterator[Finding]:
    moves = series.values[series.values != 0]
    if len(moves) < FEWEST_RETURNS or (typical := np.median(np.abs(moves))) < PERCENT_ABOVE:
        return
    if (moves > 0).all():
        detail = "all positive and large, and look like prices. If so, name the input prices."
    else:
        detail = f"typically ±{typical:.2g}, and look like percent. If so, divide them by 100."
    yield series.finding("suspect_units", f"The returns are {detail}")


def _early_ends(market: Sequence[Series], settings: ResolvedSettings) -> Iterator[Finding]:
    cut = np.datetime64(settings.end_date or date.max, "D").astype(int)
    used = (series.days[: series.days.searchsorted(cut, "right")] for series in market)
    last = max((int(days[-1]) for days in used if len(days)), default=None)
    if last is None:
        return
    for series in market:
        is_system, behind = series.id == settings.system, last - series.days[-1]
        if behind > 0 and (is_system or behind <= RECENT_DAYS):
            lost = "no CoVaR with the system" if is_system else "no figure or rank for it"
            detail = (
                f"Its quotes end here, but others go on to {np.datetime64(last, 'D')}. "
                f"Later periods have {lost}. Is the file up to date?"
            )
            yield series.finding("ends_early", detail, -1)


def _copies(market: Sequence[Series]) -> Iterator[Finding]:
    """By a browser's name for a second download, or by the same first quotes."""
    ids = {series.id for series in market}
    firsts: dict[bytes, str] = {}
    for series in sorted(market, key=lambda series: series.id):
        original = re.sub(r" ?\(\d+\)$", "", series.id)
        if original == series.id or original not in ids:
            days, values = series.days[:ALIKE_QUOTES], series.values[:ALIKE_QUOTES]
            if len(set(values.tolist())) < ALIKE_QUOTES / 2:
                continue
            original = firsts.setdefault(days.tobytes() + values.tobytes(), series.id)
        if original != series.id:
            detail = f"It looks like a copy of {quoted(original)}, but counts as another series."
            yield series.finding("likely_copy", detail)


def _unmatched_ids(tables: Mapping[str, pa.Table]) -> Iterator[Finding]:
    def ids(name: str, column: str) -> list[str]:
        return pc.unique(tables[name][column]).to_pylist()

    listed = ids("entities", "entity_id")
    priced = ids("edges", "source_id") + ids("edges", "target_id") + ids("cds", "series_id")
    if listed or tables["market_caps"].num_rows or tables["balance_sheets"].num_rows:
        priced += ids("prices", "series_id") + ids("returns", "series_id")
    no_quotes = "has no prices, returns, CDS or edges"
    for source, names, known, cause in (
        ("market_caps", ids("market_caps", "series_id"), priced, no_quotes),
        ("balance_sheets", ids("balance_sheets", "entity_id"), priced, no_quotes),
        ("entities", listed, priced, no_quotes),
        ("the quotes", priced if listed else [], listed, "is not in entities"),
    ):
        strays = sorted(set(names) - set(known))
        spare = sorted(set(known) - set(names))[:200]
        for name in strays:
            detail = f"This id of {source} {cause}.{did_you_mean(name, spare)}"
            yield Finding("unmatched_id", detail, entity_id=name)
