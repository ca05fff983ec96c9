"""One ticker's adjusted prices and market caps, through yfinance."""

import json
import logging
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date
from typing import Any

import pandas as pd

from tailhouse.errors import InputError
from tailhouse.study.fetch.services import RATE_LIMIT, PassingError, Services, trouble_with


@dataclass(frozen=True)
class Quotes:
    name: str
    currency: str
    prices: pd.Series
    market_caps: pd.Series


def quotes_of(symbol: str, start: date, has_shares: bool, services: Services) -> Quotes:
    yfinance = _library()

    def download() -> Quotes:
        with _explained(symbol, start, yfinance):
            ticker = yfinance.Ticker(symbol, session=services.yahoo_session)
            history = ticker.history(start=start, auto_adjust=False, timeout=services.timeout)
            about = ticker.history_metadata
            shares = ticker.get_shares_full(start=str(start)) if has_shares else None
            return _quotes(symbol, history, about, shares)

    return services.patiently(f"Yahoo did not send {symbol}", download)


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


def _quotes(symbol: str, history: pd.DataFrame, about: Any, shares: pd.Series | None) -> Quotes:
    # The exchange's current day may have no close yet.
    today = pd.Timestamp.now(history.index.tz).normalize() if len(history) else None
    closed = _by_day(history[history.index < today]) if today else history
    prices = closed["Adj Close"].dropna()
    if prices.empty:
        raise PassingError("its reply held no price")
    caps = pd.Series(dtype=float)
    if shares is not None:
        caps = _market_caps(closed["Close"], _by_day(shares), _by_day(history)["Stock Splits"])
    return Quotes(about.get("longName") or symbol, about.get("currency") or "none", prices, caps)


def _market_caps(closes: pd.Series, shares: pd.Series, splits: pd.Series) -> pd.Series:
    """Closes are in today's shares, and each count is in those of its day."""
    ratios = splits[splits > 0]
    todays = shares[shares > 0].astype(float)
    todays *= [ratios[ratios.index > day].prod() for day in todays.index]
    return (closes * todays.reindex(closes.index, method="ffill")).dropna()


def _by_day(rows: Any) -> Any:
    days = rows.index.tz_localize(None).normalize()
    return rows.set_axis(days)[~days.duplicated(keep="last")]
