"""Make the corrections of study.yml, set aside values that cannot be right, and report both."""

from collections.abc import Callable, Iterator, Sequence
from datetime import date

import numpy as np
import pyarrow as pa

from tailhouse.errors import InputError
from tailhouse.settings.corrections import Correction, correction_line
from tailhouse.settings.general import Settings
from tailhouse.study.quotes import Series, day_of, each_series, with_values
from tailhouse.study.readers.schemas import Finding
from tailhouse.text.hints import did_you_mean, quoted
from tailhouse_models.core.arrays import Floats

Tables = dict[str, pa.Table]
# The places in a series, what they become, and why.
Change = tuple[slice | np.ndarray, Floats | float, Finding]
Finder = Callable[[Series], Iterator[tuple[Series, Change]]]

# A bad tick is this near, in logs, to 10, 100 or 1,000 times the prices on both sides of it.
LONGEST_BAD_RUN, ROUND_WITHIN, CALM_MOVE = 5, 0.2, 0.1
FROZEN_DATES = 20
MIDPOINT_WITHIN, MOST_MIDPOINTS = 0.25, 0.9


def cleaned(tables: Tables, settings: Settings) -> tuple[Tables, list[Finding]]:
    tables = dict(tables)
    quotes = "returns" if tables["returns"].num_rows else "prices"
    findings: list[Finding] = []
    if tables["prices"]["value"].to_numpy().min(initial=0) < 0:
        _refuse_returns(tables["prices"])
        tables["prices"], findings = _changed(tables["prices"], _midpoints)
    for correction in settings.corrections:
        name = correction.input or quotes
        tables[name], found = _corrected(tables[name], name, correction)
        findings += found
    kept = [own for own in settings.corrections if own.keep and own.input in (None, quotes)]
    last = day_of(settings.end_date or date.max)

    def faults(series: Series) -> Iterator[tuple[Series, Change]]:
        if quotes == "prices":
            series = series.positive()
            yield from ((series, change) for change in _bad_ticks(series, kept))
        yield from ((series, c) for c in _frozen_end(series, quotes == "returns", last, kept))

    before = tables[quotes]
    tables[quotes], found = _changed(before, faults)
    if found and sum(own.kind == "frozen_end" for own in found) == len(
        before["series_id"].unique()
    ):
        # Where nothing else moves either, the market was closed, and no one has left it.
        kept += [
            Correction(keep=own.entity_id, start_date=own.date)
            for own in found
            if own.kind == "frozen_end"
        ]
        tables[quotes], found = _changed(before, faults)
    return tables, findings + found


def _changed(table: pa.Table, find: Finder) -> tuple[pa.Table, list[Finding]]:
    changes = [found for series in each_series(table) for found in find(series)]
    if not changes:
        return table, []
    values = table["value"].to_numpy().copy()
    for series, (places, new, _) in changes:
        values[np.asarray(series.rows)[places]] = new
    return with_values(table, values), [finding for _, (*_, finding) in changes]


def _corrected(
    table: pa.Table, name: str, correction: Correction
) -> tuple[pa.Table, list[Finding]]:
    ids = table["series_id"].unique().to_pylist()
    if correction.series not in ids:
        raise InputError(
            f"The setting corrections names {quoted(correction.series)}, which has no {name}."
            f"{did_you_mean(correction.series, ids)}\n"
            "Correct the name, or add its input, as in input: cds."
        )

    def find(series: Series) -> Iterator[tuple[Series, Change]]:
        if series.id != correction.series or correction.keep:
            return
        places = np.flatnonzero(series.between(correction.first, correction.last))
        done = "dropped" if correction.drop else f"multiplied by {correction.by:g}"
        detail = f"By the setting corrections, {len(places):,} of its values are {done}."
        finding = series.finding(
            "corrected" if len(places) else "unused_setting", detail, *places[:1]
        )
        yield series, (places, series.values[places] * (correction.by or np.nan), finding)

    mended, findings = _changed(table, find)
    if not mended.num_rows:
        raise InputError(
            f"The setting corrections drops all the {name}.\nRemove the input instead."
        )
    return mended, findings


def _refuse_returns(prices: pa.Table) -> None:
    values = prices["value"].to_numpy()[:: max(1, prices.num_rows // 10_000)]
    moves = values[values != 0]
    if len(moves) >= 20 and 0.3 < np.mean(moves < 0) < 0.7:
        is_sign_changed = np.diff(np.sign(prices["value"][:1000].to_numpy())) != 0
        if is_sign_changed.mean() > 0.25:
            raise InputError(
                f"{prices['file'][0]}: about half of the prices are negative, in no order, so they "
                "look like returns.\nIf they are, name the input returns."
            )


def _midpoints(series: Series) -> Iterator[tuple[Series, Change]]:
    """CRSP gives a day without a trade its midpoint, with a minus sign, in whatever layout."""
    if series.values.min() >= 0:
        return
    own = series.where(series.values != 0)
    flips = np.flatnonzero((own.values[1:] < 0) != (own.values[:-1] < 0))
    is_smooth = np.abs(np.log(np.abs(own.values[flips + 1] / own.values[flips]))) < MIDPOINT_WITHIN
    if len(flips) >= 2 and is_smooth.mean() >= MOST_MIDPOINTS:
        places = np.flatnonzero(own.values < 0)
        detail = (
            f"{len(places):,} negative price(s) match their neighbours but for the sign, and "
            "count as bid-ask midpoints."
        )
        yield own, (places, -own.values[places], own.finding("midpoint", detail, places[0]))


def _bad_ticks(series: Series, kept: Sequence[Correction]) -> Iterator[Change]:
    """A real crash is not round, or does not come back."""
    prices = series.values
    if len(prices) < 3 or prices.max() < 8 * prices.min():
        return
    ratios, stop = prices[1:] / prices[:-1], 0
    for before in np.flatnonzero((ratios > 8) | (ratios < 1 / 8)).tolist():
        if before + 1 <= stop:
            continue
        levels = np.log(prices[before + 1 : before + 2 + LONGEST_BAD_RUN] / prices[before])
        power = round(levels[0] / np.log(10))
        length = int(np.argmin(np.abs(levels - power * np.log(10)) < ROUND_WITHIN))
        around = np.abs(np.log(ratios[max(before - 10, 0) : before + 16]))
        is_calm = np.sort(around)[(len(around) - 3) // 2 if len(around) > 2 else 0] < CALM_MOVE
        if abs(power) > 3 or not length or abs(levels[length]) > ROUND_WITHIN:
            continue
        start, stop = before + 1, before + 1 + length
        if (is_calm or len(around) == 2) and not _is_kept(series, start, stop, kept):
            span = {"start_date": series.date(start), "end_date": series.date(stop - 1)}
            line = correction_line(
                "keep", series.id, **(span if length > 1 else {"date": span["end_date"]})
            )
            detail = (
                f"{length} price(s) from {prices[start]:g} are about {10.0**power:g} times their "
                f"neighbours, and count as missing. If they are real, write {line}"
            )
            yield slice(start, stop), np.nan, series.finding("bad_tick", detail, start)


def _frozen_end(
    series: Series, are_returns: bool, last: int, kept: Sequence[Correction]
) -> Iterator[Change]:
    """Vendors pad a delisted firm with its last price, or with returns of 0."""
    values = series.values[: series.days.searchsorted(last, "right")]
    frozen = 0 if are_returns or not len(values) else values[-1]
    if len(values) <= FROZEN_DATES or (values[-FROZEN_DATES:] != frozen).any():
        return
    moving = np.flatnonzero(values != frozen)
    start = int(moving[-1]) + 1 + (not are_returns) if len(moving) else len(values)
    if start < len(values) and not _is_kept(series, start, len(values), kept):
        detail = (
            f"Its last {len(values) - start:,} quotes never move, so it counts as having left the "
            f"market. If it has not, write {correction_line('keep', series.id)}"
        )
        yield slice(start, len(values)), np.nan, series.finding("frozen_end", detail, start)


def _is_kept(series: Series, start: int, stop: int, kept: Sequence[Correction]) -> bool:
    own = (correction for correction in kept if correction.series == series.id)
    return any(series.between(each.first, each.last)[start:stop].any() for each in own)
