"""Remark on what is true to the files and leaves no wrong figure, but may not be meant."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tailhouse.settings.general import ResolvedSettings
from tailhouse.study.doubts.copies import two_spellings
from tailhouse.study.quotes import Series, usable_series
from tailhouse.study.readers.schemas import Finding
from tailhouse.text.hints import did_you_mean

STALE_QUOTES = 10
# A series that ended longer ago has left the market; one that ended since may just be behind.
RECENT_DAYS = 35


def remarks(
    tables: Mapping[str, pa.Table], market: Sequence[Series], settings: ResolvedSettings
) -> list[Finding]:
    stale = [
        found for own in (*market, *usable_series(tables, "cds")) for found in _stale_runs(own)
    ]
    return [*stale, *_early_ends(market, settings), *two_spellings(tables), *_unmatched_ids(tables)]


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


def _unmatched_ids(tables: Mapping[str, pa.Table]) -> Iterator[Finding]:
    def ids(name: str, column: str) -> list[str]:
        return pc.unique(tables[name][column]).to_pylist()

    listed = ids("entities", "entity_id")
    priced = ids("edges", "source_id") + ids("edges", "target_id") + ids("cds", "series_id")
    lending = tables["balance_sheets"].filter(pc.field("interbank_assets").is_valid())
    priced += lending["entity_id"].unique().to_pylist()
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
