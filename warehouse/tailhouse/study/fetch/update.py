"""Ask for each series of an order. One that fails stays as it is stored, and the others go on."""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import date

import pandas as pd

from tailhouse.errors import FetchError, InputError
from tailhouse.study.fetch import fred, history, yahoo
from tailhouse.study.fetch.folder import FetchedFolder
from tailhouse.study.fetch.order import READY_LISTS, Order
from tailhouse.study.fetch.sec import COLUMNS, Sec
from tailhouse.study.fetch.services import OfflineError, Services, UnknownError
from tailhouse.text.hints import listed

Columns = dict[str, pd.Series]
_NOTHING = pd.Series(index=pd.DatetimeIndex([]), dtype=float)


class Update:
    def __init__(
        self,
        folder: FetchedFolder,
        order: Order,
        services: Services,
        progress: Callable[[str], None],
    ) -> None:
        self._folder, self._order = folder, order
        self._services, self._progress = services, progress
        self.prices = folder.stored_series("prices") if order.tickers else {}
        self.names: dict[str, str] = {}
        self.notes: list[str] = []

    def quotes(self) -> dict[str, yahoo.Quotes]:
        """Continue `prices`, and return the replies that could be used."""
        order, used = self._order, {}
        known = {*self.prices, *(self._folder.last_order or Order()).symbols}
        known |= {ticker for ready in READY_LISTS.values() for ticker in ready.tickers}
        for ticker in order.symbols:
            self._progress(f"Yahoo: {ticker}")
            try:
                used[ticker] = self._quotes_of(ticker)
            except (FetchError, UnknownError) as error:
                is_mistyped = isinstance(error, UnknownError) and ticker not in known
                is_offline = isinstance(error, OfflineError) and not used
                # Without its index, a study would measure against another system.
                is_new_index = ticker == order.system and ticker not in self.prices
                if is_mistyped or is_offline or is_new_index:
                    raise
                self._note(f"prices for {ticker}", self.prices.get(ticker, _NOTHING).index, error)
        if order.symbols and not used:
            raise FetchError("\n".join(self.notes))
        self._note_left_out(self.prices, order.symbols)
        return used

    def _quotes_of(self, ticker: str) -> yahoo.Quotes:
        stored, currencies = self.prices.get(ticker, _NOTHING), self._folder.currencies
        is_firm = ticker != self._order.system
        quotes = yahoo.quotes_of(ticker, self._start(stored), is_firm, self._services)
        if quotes.currency not in (None, was := currencies.get(ticker, quotes.currency)):
            raise FetchError(f"Yahoo now quotes it in {quotes.currency}, and not in {was}")
        self.prices[ticker] = history.continued_prices(stored, quotes.prices)
        if quotes.currency:
            currencies[ticker] = quotes.currency
        if quotes.name:
            self.names[ticker] = quotes.name
        return quotes

    def market_caps(self, quotes: dict[str, yahoo.Quotes]) -> Columns:
        """All are in one currency: that of the stored ones, if there are any."""
        if not quotes:
            return {}
        caps, of = self._folder.stored_series("market_caps"), self._folder.currencies
        firms = {ticker: own for ticker, own in quotes.items() if ticker != self._order.system}
        counts = Counter(of[ticker] for ticker in caps or firms if ticker in of)
        if not caps and len(counts) > 1:
            self.notes.append(
                f"No market caps: they would mix the currencies {listed(sorted(counts))}."
            )
            return caps
        currency = max(counts, key=counts.__getitem__, default=None)
        for ticker, own in firms.items():
            stored = caps.get(ticker, _NOTHING)
            with self._noting(f"market cap for {ticker}", stored.index):
                if own.trouble:
                    raise FetchError(f"Yahoo was asked for shares, but {own.trouble}")
                if own.market_caps.empty:
                    raise FetchError("Yahoo counts no shares")
                if stored.empty and ticker not in of:
                    raise FetchError("Yahoo names no currency")
                if stored.empty and of[ticker] != currency:
                    raise FetchError(f"it would mix the currencies {of[ticker]} and {currency}")
                caps[ticker] = history.continued_caps(stored, own.market_caps, self.prices[ticker])
        return caps

    def state_variables(self) -> Columns:
        states = self._folder.stored_series("state_variables") if self._order.fred else {}
        for name in self._order.fred:
            self._progress(f"FRED: {name}")
            if name not in states:
                states[name] = fred.series_of(name, self._order.first_day, self._services)
                if not fred.is_daily(states[name]):
                    raise InputError(
                        f"{name} {fred.NOT_DAILY}.\nChoose a daily series, or give the study a "
                        "file of your own, in which each value is dated by its release."
                    )
            elif not fred.is_daily(states[name]):
                self.notes.append(f"{name} {fred.NOT_DAILY}. It is kept, but must not be used.")
            else:
                with self._noting(f"values of {name}", states[name].index):
                    values = fred.series_of(name, self._start(states[name]), self._services)
                    states[name] = history.continued_states(states[name], values)
        self._note_left_out(states, list(self._order.fred))
        return states

    def balance_sheets(self) -> pd.DataFrame:
        if not (self._order.contact and self._order.tickers):
            return pd.DataFrame()
        stored = self._folder.stored("balance_sheets").reindex(columns=COLUMNS)
        stored = stored.astype({"date": str, "assets": float, "equity": float})
        sheets = dict(iter(stored.groupby("entity_id", sort=False)))
        with self._noting("balance sheets", pd.DatetimeIndex(stored.date)):
            sec = Sec(self._order.contact, self._services)
            for ticker in self._order.tickers:
                self._progress(f"SEC: {ticker}")
                own = sheets.get(ticker, stored[:0])
                with self._noting(f"balance sheets for {ticker}", pd.DatetimeIndex(own.date)):
                    if (fetched := sec.sheets_of(ticker)).empty:
                        raise FetchError(f"The SEC has no balance sheets of {ticker}")
                    sheets[ticker] = history.continued_sheets(own, fetched)
        return pd.concat(sheets.values()) if sheets else stored

    def _start(self, stored: pd.Series) -> date:
        """Early enough to meet what is stored."""
        meeting = [(stored.index[-1] - history.UNSETTLED).date()] if len(stored) else []
        return min([self._order.first_day, *meeting])

    @contextmanager
    def _noting(self, what: str, stored: pd.DatetimeIndex) -> Iterator[None]:
        try:
            yield
        except (FetchError, UnknownError) as error:
            self._note(what, stored, error)

    def _note(self, what: str, stored: pd.DatetimeIndex, error: Exception) -> None:
        cause = str(error).partition(".\n")[0]
        if len(stored):
            kept = f"What is stored, up to {stored.max():%Y-%m-%d}, is kept but not updated"
            self.notes.append(f"No new {what}: {cause}. {kept}.")
        else:
            self.notes.append(f"No {what}: {cause}.")

    def _note_left_out(self, stored: Columns, asked: list[str]) -> None:
        if left_out := [name for name in stored if name not in asked]:
            self.notes.append(f"Kept, but no longer asked for: {listed(left_out)}.")
