"""Notice values that are probably wrong. They are reported, and never changed."""

import re
from collections.abc import Iterator, Mapping, Sequence
from datetime import date

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tailhouse.settings.corrections import correction_line
from tailhouse.settings.files import setting_line
from tailhouse.settings.general import ResolvedSettings
from tailhouse.study.checks.closes import mixed_closes
from tailhouse.study.checks.jumps import suspect_jumps
from tailhouse.study.checks.spellings import two_spellings
from tailhouse.study.quotes import Series, each_series
from tailhouse.study.readers.schemas import Finding
from tailhouse.text.hints import did_you_mean, quoted

STALE_QUOTES = 10
# No market's typical move is 20% a period.
PERCENT_ABOVE, FEWEST_RETURNS = 0.2, 10
# A series that ended longer ago has left the market; one that ended since may just be behind.
RECENT_DAYS = 35
ALIKE_QUOTES = 20
CROSSING_QUOTES = 5
_LOOKS = {
    "percent": "typically over ±0.2, and look like percent",
    "gross": "all near 1, and look gross: 1.02 for 2%",
    "prices": "all positive and large, and look like prices",
}
SAMPLED_QUOTES, FEWEST_MOVES, VOLUME_MOVE = 500, 19, 0.1


def suspect_values(tables: Mapping[str, pa.Table], settings: ResolvedSettings) -> list[Finding]:
    given = list(each_series(tables["prices"]))
    prices, returns = [series.positive() for series in given], list(each_series(tables["returns"]))
    market = [series for series in prices + returns if len(series.days)]
    findings = [found for series in given for found in _crossings(series)]
    findings += suspect_jumps(prices, tables["market_caps"], settings.corrections)
    for series in prices:
        findings += [*_stale_runs(series), *_unlike_prices(series)]
    for series in each_series(tables["cds"]):
        findings += _stale_runs(series.positive())
    findings += [*_odd_units(returns), *(found for own in returns for found in _stale_runs(own))]
    if settings.frequency == "daily":
        findings += mixed_closes(market, are_returns=bool(returns))
    findings += [*_early_ends(market, settings), *_copies(market), *two_spellings(tables)]
    return [*findings, *_unmatched_ids(tables)]


def _crossings(series: Series) -> Iterator[Finding]:
    """A vendor that subtracts dividends takes early prices below zero."""
    if series.values.min() >= 0 or (series.values < 0).sum() < CROSSING_QUOTES:
        return
    last = int(np.flatnonzero(series.values < 0)[-1])
    later = series.values[last + 1 :]
    if len(later) and np.abs(series.values[last - 1 : last + 2]).max() < 0.2 * later.max():
        is_clear = later > 0.2 * later.max()
        detail = (
            "Its prices cross zero, as they do when dividends were subtracted, so returns near "
            "then are far too large. Use prices that were adjusted by ratio, or write "
            + correction_line(
                "drop", series.id, end_date=series.date(last + int(is_clear.argmax()))
            )
        )
        yield series.finding("crosses_zero", detail, last)


def _unlike_prices(series: Series) -> Iterator[Finding]:
    """A price wanders. A volume or a return springs back to its level, and a count climbs."""
    moves = np.diff(np.log(series.values[-SAMPLED_QUOTES:]))
    if len(moves) < FEWEST_MOVES or not (size := moves @ moves):
        return
    springs_back = moves[1:] @ moves[:-1] < -0.35 * size and np.median(np.abs(moves)) > 0
    if springs_back and np.abs(np.median(series.values) - 1) < 0.01 < np.abs(moves).max():
        looks = "gross returns. If so, name the input returns, with the setting unit: gross"
    elif springs_back and np.median(np.abs(moves)) > VOLUME_MOVE:
        looks = f"volumes. If so, write {correction_line('drop', series.id)}"
    elif (moves > 0).all() and len(moves) >= 3 * FEWEST_MOVES:
        looks = f"a count, as they only rise. If so, write {correction_line('drop', series.id)}"
    else:
        return
    yield series.finding("not_a_price", f"These do not move as prices do, but like {looks}")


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


def _odd_units(returns: Sequence[Series]) -> Iterator[Finding]:
    """The setting `unit` is offered only where it would suit all of a file's series."""
    units = {series.id: _unit_of(series) for series in returns}
    for series in returns:
        if (unit := units[series.id]) is None:
            continue
        remedy = {
            "prices": "name the input prices",
            "percent": f"write {correction_line('multiply', series.id, by=0.01)}",
            "gross": "give them a file of their own, with the setting unit: gross",
        }[unit]
        if unit != "prices" and all(
            units[own.id] == unit for own in returns if own.file == series.file
        ):
            remedy = f"write {setting_line(series.path, 'unit', unit)}"
        yield series.finding("suspect_units", f"The returns are {_LOOKS[unit]}. If so, {remedy}")


def _unit_of(series: Series) -> str | None:
    moves = series.values[series.values != 0]
    if len(moves) < FEWEST_RETURNS or (typical := np.median(np.abs(moves))) < PERCENT_ABOVE:
        return None
    if (moves > 0).all():
        return "gross" if abs(typical - 1) < 0.1 else "prices"
    return "percent"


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
