"""Roughly how many fits a study takes from scratch, from its size and settings alone."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import ceil
from typing import NamedTuple

from rich.console import Console

from tailhouse.settings.general import ResolvedSettings
from tailhouse.study.loading import Study
from tailhouse.text.console import print_table
from tailhouse_models.methods.nnqr.selection import PAPER

PERIODS_A_YEAR = {"daily": 252, "weekly": 52, "monthly": 12}
LONG_SECONDS = 240  # on one core


class MarketSize(NamedTuple):
    firms: int
    periods: int
    years: float


@dataclass(frozen=True)
class Load:
    measure: str
    fits: float
    what: str
    seconds_each: float  # on one core, storing included: see docs/daily.md
    remedy: str

    @property
    def seconds(self) -> float:
        return self.fits * self.seconds_each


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
            (x.measure, f"{_rounded(x.fits):,} {x.what}", _rounded(ceil(x.seconds / 60)), x.remedy)
            for x in chosen
        ],
    )
    console.print("Or choose fewer measures, as with --set 'measures=[qr]'.\n", markup=False)


def loads(study: Study) -> list[Load]:
    settings = study.settings
    if not (size := market_size(study)):
        return []
    every = _loads(*size, settings)
    return [load for load in every if load.measure in settings.measures and load.fits >= 1]


def market_size(study: Study) -> MarketSize | None:
    settings = study.settings
    table = study.tables["prices"] if study.tables["prices"].num_rows else study.tables["returns"]
    if not table.num_rows:
        return None
    dates = [
        date
        for date in table["date"].unique().to_pylist()
        if (settings.start_date or date) <= date <= (settings.end_date or date)
    ]
    years = (max(dates) - min(dates)).days / 365.25
    periods = len(dates)
    if settings.frequency != "daily":
        periods = min(periods, round(years * PERIODS_A_YEAR[settings.frequency]))
    firms = len(table["series_id"].unique()) - (settings.system is not None)
    return MarketSize(firms, periods, years)


def _loads(firms: int, periods: int, years: float, settings: ResolvedSettings) -> Iterator[Load]:
    qrf, nnqr, frm = settings.qrf, settings.nnqr, settings.frm
    levels, has_full = len(settings.levels), "full" in settings.samples
    windows = max(periods - settings.window, 0) if set(settings.samples) - {"full"} else 0

    def pairs(limit: int) -> int:
        linked = min(firms, limit)
        return 2 * firms + linked * (linked - 1)

    def refits(every: int | None) -> int:
        return ceil(windows / (every or settings.window)) + has_full

    # Each pair has a plain and a filtered regression, and each series has its median too.
    regressions = windows * (2 * levels * pairs(settings.pairwise_limit) + (levels + 1) * firms)
    yield Load("qr", regressions, "regressions", 7e-6, "lower pairwise_limit")

    forests = refits(qrf.refit_every) * (firms + 1 + pairs(qrf.pairwise_limit))
    forests += levels * pairs(settings.pairwise_limit)
    remedy = "raise qrf.refit_every; lower qrf.pairwise_limit"
    yield Load("qrf", forests, "forests", 0.16 * qrf.trees / 50, remedy)

    trials = years * 3 * len(PAPER)
    ensembles = min(firms, settings.pairwise_limit) * (levels * refits(nnqr.refit_every) + trials)
    remedy = "raise nnqr.refit_every; lower nnqr.members"
    yield Load("nnqr", nnqr.members * ensembles, "networks", 3.4e-4 * nnqr.epochs / 50, remedy)

    paths = 2 * len(frm.levels or ()) * min(firms, frm.size) * max(periods - frm.window, 0)
    yield Load("frm", paths, "lasso paths", 1.3e-4, "lower frm.size")

    models = (firms + 1) * refits(settings.srisk.refit_every)
    yield Load("srisk", models, "GARCH models", 0.08, "raise srisk.refit_every")


def _rounded(count: float) -> int:
    return int(float(f"{count:.2g}"))
