"""Balance sheets with their filing dates, from the SEC's company facts.

The SEC asks for a contact in the User-Agent, and for at most ten requests a second. It answers 403
to a client that gives none or asks more.
"""

import math
import time
from datetime import date
from typing import Any

import pandas as pd

from tailhouse.study.fetch.services import PassingError, Services, get

SECONDS_APART = 0.125
REPORTS = ("10-K", "10-Q", "10-K/A", "10-Q/A")
# The first that a period has. Equity is the parent's shareholders', as a market cap is.
CONCEPTS = {
    "assets": ["Assets"],
    "equity": [
        "StockholdersEquity",
        "StockholdersEquityIncludingPortionAttributableToNoncontrollingInterest",
    ],
}
COLUMNS = ["entity_id", "date", "assets", "equity", "filed"]


class Sec:
    def __init__(self, contact: str, services: Services) -> None:
        self._headers, self._services = {"User-Agent": f"Tailhouse {contact}"}, services
        self._numbers = self._ask(services.sec_tickers_url, "its list of firms", _numbers)

    def sheets_of(self, ticker: str) -> pd.DataFrame:
        """Each period as it was first reported, in dollars. Empty for a firm that files none."""
        if (number := self._numbers.get(ticker)) is None:
            return pd.DataFrame(columns=COLUMNS)
        sheets = self._ask(f"{self._services.sec_facts_url}/CIK{number:010}.json", ticker, _sheets)
        return sheets.assign(entity_id=ticker)[COLUMNS]

    def _ask(self, url: str, what: str, read: Any) -> Any:
        def download() -> Any:
            time.sleep(SECONDS_APART)
            reply = get(url, {}, self._headers, self._services.timeout)
            try:
                return read(reply.json() if reply.ok else {})
            except (ValueError, LookupError, TypeError, AttributeError):
                raise PassingError("its reply could not be read") from None

        return self._services.patiently(f"The SEC did not send {what}", download)


def _numbers(firms: dict[str, Any]) -> dict[str, int]:
    return {firm["ticker"]: int(firm["cik_str"]) for firm in firms.values()}


def _sheets(reply: dict[str, Any]) -> pd.DataFrame:
    concepts, first = reply.get("facts", {}).get("us-gaap", {}), []
    for name, tags in CONCEPTS.items():
        facts = [
            (_day(fact["end"]), _day(fact["filed"]), rank, float(fact["val"]))
            for rank, tag in enumerate(tags)
            for fact in concepts.get(tag, {}).get("units", {}).get("USD", [])
            if fact["form"] in REPORTS and fact["filed"] >= fact["end"]
            if fact["val"] is not None and math.isfinite(fact["val"])
        ]
        # Later reports repeat a period, perhaps restated, which no one knew at the time.
        rows = pd.DataFrame(sorted(facts), columns=["date", f"{name}_filed", "rank", name])
        first.append(rows.drop_duplicates("date").drop(columns="rank"))
    both = first[0].merge(first[1], on="date")
    both = both[both.assets > 0]
    return both.assign(filed=[*map(max, both.assets_filed, both.equity_filed)])


def _day(text: str) -> str:
    return date.fromisoformat(text).isoformat()
