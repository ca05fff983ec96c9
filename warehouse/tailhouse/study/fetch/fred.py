"""One series from FRED, by the CSV download of its charts, which needs no key."""

from datetime import date, timedelta
from io import StringIO

import numpy as np
import pandas as pd

from tailhouse.errors import FetchError
from tailhouse.study.fetch.services import PassingError, Services, UnknownError, get

# The first dates of the prices need earlier values, to lag and to difference.
LEAD = timedelta(days=45)
LONG_WEEKEND = timedelta(days=4)
NOT_DAILY = (
    "is no daily series: FRED dates it by its period, before it was published, so a forecast "
    "would look ahead"
)


def series_of(name: str, start: date, services: Services) -> pd.Series:
    def download() -> pd.Series:
        query = {"id": name, "cosd": str(start - LEAD)}
        reply = get(services.fred_url, query, {}, services.timeout)
        if not reply.ok:
            raise UnknownError(
                f"FRED has no series {name}.\nLook up its id at fred.stlouisfed.org."
            )
        return _parsed(reply.text, name)

    values = services.patiently(f"FRED did not send {name}", download)
    values = values[np.isfinite(values) & values.index.notna()].groupby(level=0)
    # A date with two different values has none.
    values = values.first()[values.nunique() == 1].truncate(str(start - LEAD), str(date.today()))
    if len(values) < 2:
        raise FetchError(f"FRED has no values of {name} since {start}.\nChoose another series.")
    return values


def is_daily(values: pd.Series) -> bool:
    """This download does not say when a weekly or a monthly value was published."""
    return bool(values.index.to_series().diff().median() <= LONG_WEEKEND)


def _parsed(text: str, name: str) -> pd.Series:
    if not text.strip():
        raise PassingError("its reply was empty")
    try:
        table = pd.read_csv(StringIO(text), index_col=0, na_values=".")
        return table[name].astype(float).set_axis(pd.to_datetime(table.index, format="%Y-%m-%d"))
    except (ValueError, KeyError):
        raise PassingError("its reply was no table of that series") from None
