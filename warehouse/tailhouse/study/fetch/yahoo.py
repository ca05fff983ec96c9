"""One ticker's adjusted prices and market caps, through yfinance."""

import json
import logging
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date
from typing import Any

import pandas as pd

from tailhouse.errors import FetchError, InputError
from tailhouse.study.amounts import HUNDREDTHS
from tailhouse.study.fetch.services import RATE_LIMIT, PassingError, Services, trouble_with


@dataclass(frozen=True)
class Quotes:
    name: str
    currency: str  # of the caps; London's prices are in pence
    prices: pd.Series
    market_caps: pd.Series
    trouble: str | None  # why the share counts did not come


def quotes_of(symbol: str, start: date, has_shares: bool, services: Services) -> Quotes:
    yfinance = _library()

    def prices() -> tuple[pd.DataFrame, Any]:
        with _explained(symbol, start, yfinance):
            ticker = yfinance.Ticker(symbol, session=services.yahoo_session)
            history = ticker.history(start=start, auto_adjust=False, timeout=services.timeout)
            if _closed(history)["Adj Close"].dropna().empty:
                raise PassingError("its reply held no price")
            return history, ticker.history_metadata

    def counts() -> pd.Series | None:
        with _explained(symbol, start, yfinance):
            ticker = yfinance.Ticker(symbol, session=services.yahoo_session)
            return ticker.get_shares_full(start=str(start))

    history, about = services.patiently(f"Yahoo did not send {symbol}", prices)
    closed, currency = _closed(history), about.get("currency") or ""
    caps, trouble = pd.Series(dtype=float), None
    try:
        if (
            has_shares
            and (shares := services.patiently("it did not send them", counts)) is not None
        ):
            caps = _market_caps(closed["Close"], _by_day(shares), _by_day(history)["Stock Splits"])
    except (FetchError, InputError) as error:
        trouble = str(error).partition(".\n")[0]
    if currency in HUNDREDTHS:
        caps, currency = caps / 100, HUNDREDTHS[currency]
    return Quotes(
        about.get("longName") or symbol, currency, closed["Adj Close"].dropna(), caps, trouble
    )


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
    unknown = InputError(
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
    except (json.JSONDecodeError, errors.YFException, LookupError, TypeError):
        raise PassingError("its reply was empty, or could not be read") from None
    except OSError as error:
        # When the chart has no such ticker, yfinance asks a second service, which may refuse.
        if getattr(getattr(error, "response", None), "status_code", None) in (401, 404):
            raise unknown from None
        raise trouble_with(error) from None


def _closed(history: pd.DataFrame) -> pd.DataFrame:
    """The exchange's current day may have no close yet."""
    if not len(history):
        return history
    return _by_day(history[history.index < pd.Timestamp.now(history.index.tz).normalize()])


def _market_caps(closes: pd.Series, shares: pd.Series, splits: pd.Series) -> pd.Series:
    """Closes are in today's shares, and each count is in those of its day."""
    ratios = splits[splits > 0]
    todays = shares[shares > 0].astype(float)
    todays *= [ratios[ratios.index > day].prod() for day in todays.index]
    return (closes * todays.reindex(closes.index, method="ffill")).dropna()


def _by_day(rows: Any) -> Any:
    days = rows.index.tz_localize(None).normalize()
    return rows.set_axis(days)[~days.duplicated(keep="last")]
