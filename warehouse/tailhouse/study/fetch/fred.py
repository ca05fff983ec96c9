"""One series from FRED, by the CSV download of its charts, which needs no key."""

from datetime import date, timedelta
from io import StringIO

import pandas as pd

from tailhouse.errors import FetchError, InputError
from tailhouse.study.fetch.services import PassingError, Services, get

# The first dates of the prices need earlier values, to lag and to difference.
LEAD = timedelta(days=45)


def series_of(name: str, start: date, services: Services) -> pd.Series:
    def download() -> pd.Series:
        query = {"id": name, "cosd": str(start - LEAD)}
        reply = get(services.fred_url, query, {}, services.timeout)
        if not reply.ok:
            raise InputError(f"FRED has no series {name}.\nLook up its id at fred.stlouisfed.org.")
        return _parsed(reply.text, name)

    values = services.patiently(f"FRED did not send {name}", download).dropna()
    values = values[values.index >= pd.Timestamp(start - LEAD)]
    if values.empty:
        raise FetchError(f"FRED has no value of {name} since {start}.\nChoose another series.")
    return values


def _parsed(text: str, name: str) -> pd.Series:
    if not text.strip():
        raise PassingError("its reply was empty")
    try:
        table = pd.read_csv(StringIO(text), index_col=0, na_values=".")
        return table[name].astype(float).set_axis(pd.to_datetime(table.index, format="%Y-%m-%d"))
    except (ValueError, KeyError):
        raise PassingError("its reply was no table of that series") from None
