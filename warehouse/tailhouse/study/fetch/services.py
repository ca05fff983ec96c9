"""Where the services are, how long to wait for them, and how often to ask again."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

from tailhouse.errors import FetchError

Answer = TypeVar("Answer")
RATE_LIMIT = "it is limiting the rate of requests"


class PassingError(Exception):
    """A failure that may be gone at the next try. Its message completes "because…"."""


@dataclass(frozen=True)
class Services:
    fred_url: str = "https://fred.stlouisfed.org/graph/fredgraph.csv"
    yahoo_session: Any = None  # yfinance makes its own
    timeout: float = 20
    pauses: tuple[float, ...] = (2, 8)

    def patiently(self, failure: str, ask: Callable[[], Answer]) -> Answer:
        for pause in (0, *self.pauses):
            time.sleep(pause)
            try:
                return ask()
            except PassingError as error:
                reason = error
        tries = len(self.pauses) + 1
        raise FetchError(f"{failure} in {tries} tries, because {reason}.\nTry again later.")


def trouble_with(error: OSError) -> PassingError:
    """Both HTTP libraries' errors are OSErrors, with names alike."""
    if "Timeout" in type(error).__name__:
        return PassingError("it did not answer in time")
    return PassingError(f"it could not be reached ({type(error).__name__})")
