"""Roughly how many fits a study takes from scratch, from its size and settings alone."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from math import ceil, prod
from operator import attrgetter
from typing import NamedTuple

from rich.console import Console

from tailhouse.registry import METHODS, Cost, Count, Method
from tailhouse.settings.general import ResolvedSettings, Settings
from tailhouse.settings.merging import fields_of
from tailhouse.study.loading import Study
from tailhouse.study.size import MarketSize, market_size, size_of
from tailhouse.text.console import print_table

LONG_SECONDS = 120  # on one core


class Counted(NamedTuple):
    family: str | None
    model: str
    cost: Cost
    fits: float
    seconds: float


@dataclass(frozen=True)
class Load:
    family: str
    fits: float
    what: str
    seconds: float  # on one core
    remedy: str


def print_workload(study: Study, console: Console) -> None:
    """Say what a full fit takes, if that is long."""
    chosen = sorted(loads(study), key=lambda load: -load.seconds)
    if sum(load.seconds for load in chosen) < LONG_SECONDS:
        return
    total = _rounded(sum(load.fits for load in chosen))
    console.print(f"\nFrom scratch, this study takes about {total:,} fits.", style="bold")
    print_table(
        console,
        ["measure", "fits", "core minutes", "to cut them"],
        [
            (x.family, f"{_rounded(x.fits):,} {x.what}", _rounded(ceil(x.seconds / 60)), x.remedy)
            for x in chosen
        ],
    )
    console.print("Or choose fewer measures, as with --set 'measures=[qr]'.\n", markup=False)


def loads(study: Study) -> list[Load]:
    """One for each family that is on, and has fits worth counting."""
    found, counted = [], list(_counted(study, _running(study)))
    for family in study.settings.measures:
        if own := [row for row in counted if row.family == family]:
            fits = sum(row.fits for row in own if row.cost.unit == own[0].cost.unit)
            seconds = sum(row.seconds for row in own)
            found.append(Load(family, fits, own[0].cost.unit, seconds, _remedy(own[0].cost)))
    return [load for load in found if load.fits >= 1]


def seconds_by_model(study: Study) -> dict[str, float]:
    seconds: dict[str, float] = defaultdict(float)
    for row in _counted(study, _running(study)):
        seconds[row.model] += row.seconds
    return seconds


def print_switched_off(study: Study, console: Console) -> None:
    """Say what the slow methods would cost, of the measures that are on."""
    rows = [
        (method.title, f"{max(1, _rounded(seconds)):,}", method.switch.remedy)
        for method in METHODS
        if method.switch
        and method.family in study.settings.measures
        and method not in _running(study)
        if (seconds := sum(row.seconds for row in _counted(study, [method])))
    ]
    if rows:
        console.print("\nThese are off, because they are slow.", style="bold")
        print_table(console, ["method", "core seconds", "to turn it on"], rows, ["core seconds"])


def _running(study: Study) -> list[Method]:
    chosen = (method for method in METHODS if method.family in study.settings.measures)
    return [method for method in chosen if not method.switch or method.switch.is_on(study.settings)]


def _counted(study: Study, methods: list[Method]) -> Iterator[Counted]:
    settings = study.settings
    market = market_size(study.tables, settings, settings.frequency, settings.system)
    credit = size_of(study.tables["cds"], settings, settings.cds.frequency)
    sizes = {"cds_pair": credit, "sheet": MarketSize(len(study.tables["balance_sheets"]), 0, 0)}
    for method in methods:
        if method.cost:
            for count in method.cost.counts:
                fits = _fits(count, sizes.get(count.of, market), settings)
                seconds = fits * count.weight * _seconds(method.cost, settings)
                yield Counted(method.family, count.model, method.cost, fits, seconds)


def _fits(count: Count, size: MarketSize, settings: ResolvedSettings) -> float:
    firms = min(size.firms, attrgetter(count.among)(settings)) if count.among else size.firms
    links: float = firms * (firms - 1)
    if count.every == "window" and settings.link_dates == "month_ends":
        links *= min(12 * size.years / max(size.periods, 1), 1)
    subjects = {"series": firms + 1, "firm": firms, "pair": 2 * size.firms + links}
    subjects |= {"study": 1, "sheet": firms, "cds_pair": firms * (firms - 1) // 2}
    windows = max(size.periods - settings.window, 0) if set(settings.samples) - {"full"} else 0
    occasions = {"study": 1, "year": size.years, "month": 12 * size.years}
    occasions |= {"period": size.periods, "window": windows}
    if count.every not in occasions:
        refits = ceil(windows / attrgetter(count.every)(settings))
        occasions[count.every] = refits + ("full" in settings.samples)
    factors = (x if isinstance(x, int) else attrgetter(x)(settings) for x in count.times)
    times = prod(len(factor) if isinstance(factor, tuple) else factor for factor in factors)
    return float(subjects[count.of] * occasions[count.every] * times)


def _seconds(cost: Cost, settings: ResolvedSettings) -> float:
    if cost.effort is None:
        return cost.seconds
    return float(
        cost.seconds * attrgetter(cost.effort)(settings) / attrgetter(cost.effort)(Settings())
    )


def _remedy(cost: Cost) -> str:
    chief = cost.counts[0]
    steps = (
        [f"raise {chief.every}"] if chief.every in fields_of(Settings).keys() - {"window"} else []
    )
    return "; ".join([*steps, f"lower {chief.among}"] if chief.among else steps)


def _rounded(count: float) -> int:
    return int(float(f"{count:.2g}"))
