"""One ticker's adjusted prices and market caps, through yfinance."""

import logging
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from tailhouse.errors import FetchError, InputError
from tailhouse.study.amounts import HUNDREDTHS
from tailhouse.study.fetch.repairs import in_quoted_unit, in_todays_shares, with_splits_applied
from tailhouse.study.fetch.services import (
    RATE_LIMIT,
    PassingError,
    Services,
    UnknownError,
    trouble_with,
)


@dataclass(frozen=True)
class Quotes:
    name: str | None
    currency: str | None  # of the caps; London's prices are in pence
    prices: pd.Series
    market_caps: pd.Series
    trouble: str | None  # why the share counts did not come


def quotes_of(symbol: str, start: date, has_shares: bool, services: Services) -> Quotes:
    yfinance = _library()

    def history(repair: bool = False) -> tuple[pd.DataFrame, Any]:
        with _explained(symbol, start, yfinance), warnings.catch_warnings(action="ignore"):
            ticker = yfinance.Ticker(symbol, session=services.yahoo_session)
            rows = ticker.history(
                start=start, auto_adjust=False, repair=repair, timeout=services.timeout
            )
            if _closed(rows).empty:
                raise PassingError("its reply held no price")
            return rows, ticker.history_metadata

    def counts() -> pd.Series | None:
        with _explained(symbol, start, yfinance):
            ticker = yfinance.Ticker(symbol, session=services.yahoo_session)
            return ticker.get_shares_full(start=str(start))

    # A repair can return pence and call them GBP, so the unit is taken from a plain reply.
    plain, about = services.patiently(f"Yahoo did not send {symbol}", history)
    name, currency = about.get("longName"), about.get("currency") or None
    sent = closes = _closed(plain)
    with suppress(PassingError, UnknownError):
        if (repaired := _closed(history(repair=True)[0])).index.equals(sent.index):
            closes = repaired
    splits = _by_day(plain)["Stock Splits"].loc[lambda ratios: ratios > 0]
    closes = in_quoted_unit(with_splits_applied(closes, splits), sent["Close"], currency)

    caps, trouble = pd.Series(dtype=float), None
    try:
        shares = services.patiently("it did not send them", counts) if has_shares else None
    except (FetchError, UnknownError) as error:
        shares, trouble = None, str(error).partition(".\n")[0]
    if shares is not None and len(shares):
        todays = in_todays_shares(_by_day(pd.to_numeric(shares, errors="coerce")), splits)
        caps = (closes["Close"] * todays.reindex(closes.index, method="ffill")).dropna()
    if currency in HUNDREDTHS:
        caps, currency = caps / 100, HUNDREDTHS[currency]
    return Quotes(name, currency, closes["Adj Close"], caps, trouble)


def _library() -> Any:
    try:
        import yfinance
    except ImportError:
        raise InputError(
            'Fetching prices needs yfinance.\nIn the checkout, run: pip install ".[yfinance]"'
        ) from None
    yfinance.config.debug.hide_exceptions = False
    logging.getLogger("yfinance").setLevel(logging.CRITICAL)
    return yfinance


@contextmanager
def _explained(symbol: str, start: date, yfinance: Any) -> Iterator[None]:
    errors = yfinance.exceptions
    unknown = UnknownError(
        f"Yahoo knows no ticker {symbol}, or no longer lists it.\n"
        "Look it up at finance.yahoo.com. Outside the US, tickers have a suffix, as in SAN.MC."
    )
    # yfinance remembers a reply even if it failed, and would answer each retry with that.
    yfinance.data.YfData.cache_get.cache_clear()
    try:
        yield
    except errors.YFRateLimitError:
        raise PassingError(RATE_LIMIT) from None
    except errors.YFTzMissingError:
        raise unknown from None
    except errors.YFPricesMissingError:
        raise PassingError(f"its reply held no price since {start}") from None
    except (errors.YFException, ValueError, LookupError, TypeError, AttributeError):
        raise PassingError("its reply was empty, or could not be read") from None
    except OSError as error:
        # When the chart has no such ticker, yfinance asks a second service, which may refuse.
        if getattr(getattr(error, "response", None), "status_code", None) in (401, 404):
            raise unknown from None
        raise trouble_with(error) from None


def _closed(history: pd.DataFrame) -> pd.DataFrame:
    """The days with a close. The exchange's current day may have none yet."""
    if not len(history):
        return history
    past = history[history.index < pd.Timestamp.now(history.index.tz).normalize()]
    closes = past[["Close", "Adj Close"]].astype(float)
    return _by_day(closes[(np.isfinite(closes) & (closes > 0)).all(axis=1)])


def _by_day(rows: Any) -> Any:
    days = rows.index.tz_localize(None).normalize()
    return rows.set_axis(days)[~days.duplicated(keep="last")].sort_index()
