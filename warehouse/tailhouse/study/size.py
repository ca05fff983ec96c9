"""How large a study is, and what a large one leaves out unless it is asked."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import pyarrow as pa

from tailhouse.settings.general import Settings
from tailhouse_models.core.moments import PERIODS_A_YEAR

# Of firms and their links, times periods. Eight firms are small for eleven years of days.
MOST_CELLS_IF_SMALL = 200_000


class MarketSize(NamedTuple):
    firms: int
    periods: int
    years: float


NOTHING = MarketSize(0, 0, 0)


def market_size(
    tables: Mapping[str, pa.Table], settings: Settings, frequency: str, system: str | None
) -> MarketSize:
    size = size_of(
        tables["prices" if tables["prices"].num_rows else "returns"], settings, frequency
    )
    return size._replace(firms=max(size.firms - (system is not None), 0))


def size_of(quotes: pa.Table, settings: Settings, frequency: str) -> MarketSize:
    dates = [
        date
        for date in quotes["date"].unique().to_pylist()
        if (settings.start_date or date) <= date <= (settings.end_date or date)
    ]
    if not dates:
        return NOTHING
    years, periods = (max(dates) - min(dates)).days / 365.25, len(dates)
    if frequency != "daily":
        periods = min(periods, round(years * PERIODS_A_YEAR[frequency]))
    return MarketSize(len(quotes["series_id"].unique()), periods, years)


def settled_by_size(
    given: Settings, size: MarketSize, frequency: str, window: int
) -> dict[str, Any]:
    cells = (size.firms + min(size.firms, given.pairwise_limit) ** 2) * size.periods
    is_small = cells <= MOST_CELLS_IF_SMALL
    # With few forecasts, the full sample may be all that a method has to show.
    needs_full = is_small or size.periods < 2 * window
    a_month = int(PERIODS_A_YEAR[frequency]) // 12
    return {
        "link_dates": given.link_dates or ("all" if is_small else "month_ends"),
        "full_sample": given.full_sample or ("all" if needs_full else "papers"),
        "full_refit_every": given.full_refit_every or (1 if is_small else a_month),
    }
