"""From quotes to returns and lagged state variables."""

from itertools import groupby

import numpy as np
import pandas as pd

from helpers.warehouses import Study

DEFAULTS = {
    "frequency": "daily",
    "week_ends_on": "friday",
    "start_date": None,
    "end_date": None,
    "return_type": "log",
    "max_gap": 5,
    "state_lag": 1,
    "levels": [0.05, 0.01],
    "window": 250,
}

TRANSFORMS = {
    "level": lambda quotes: quotes,
    "diff": lambda quotes: quotes - quotes.shift(),
    "log_return": lambda quotes: np.log(quotes / quotes.shift()),
    "simple_return": lambda quotes: quotes / quotes.shift() - 1,
}


class Market:
    """A study on its calendar.

    `returns`, `is_alive`, `previous_caps` and `lagged_states` have one row more than `calendar`,
    for the period to come.
    """

    def __init__(self, study: Study):
        self.inputs, self.settings = study.inputs, DEFAULTS | study.settings
        self.is_log = self.settings["return_type"] == "log"
        given = self.inputs.get("prices", self.inputs.get("returns"))
        quotes = given.loc[self.settings["start_date"] : self.settings["end_date"]]
        quotes = self._whole_periods(quotes)
        if "prices" in self.inputs:
            traded = self._cleaned(quotes)
            quotes = self._sampled(traded, lambda period: period.ffill().iloc[-1])
            self.prices, growth = quotes, quotes / quotes.shift()
            returns = np.log(growth) if self.is_log else growth - 1
        else:
            quotes = returns = self._sampled(quotes, self._compounded)

        self.calendar = quotes.index
        self.dates = self.calendar.append(pd.DatetimeIndex([self._next_date()]))
        self.returns = returns.reindex(self.dates)
        lives = quotes.ffill().notna() & quotes.bfill().notna()
        self.is_alive = lives.reindex(self.dates, method="ffill")

        self.system = self._given_system() or "SYSTEM"
        self.institutions = [name for name in quotes if name != self.system]
        self.previous_caps = None
        if "market_caps" in self.inputs:
            self.caps = following(self.inputs["market_caps"], traded).reindex(self.dates)
            self.previous_caps = self.caps.shift()
        if self.system not in quotes:
            self._add_computed_system()
        self._add_states(first_quoted=given.index[0])

    def fitted_dates(self, date: pd.Timestamp, sample: str, window: int) -> pd.DatetimeIndex:
        """The dates that the estimate for `date` is fitted on."""
        if sample == "full":
            return self.calendar
        end = self.dates.get_loc(date) + (sample == "rolling")
        return self.dates[end - window : end]

    def has_estimate(self, ids: list[str], sample: str, window: int, *, states: bool) -> pd.Series:
        """Whether each date can have an estimate that needs these entities, and maybe M."""
        has_states = self.lagged_states.notna().all(axis=1) | (not states)
        usable = self.returns[ids].notna().all(axis=1) & has_states
        if sample == "full":
            return usable
        has_begun = usable.cummax().shift(window - 1, fill_value=False)
        is_whole = has_begun & (usable.rolling(window).sum() >= 0.9 * window)
        is_whole.iloc[-1] = False
        if sample == "rolling":
            return is_whole & has_states & self.is_alive[ids].all(axis=1)
        return is_whole.shift(fill_value=False) & has_states & self.is_alive[ids].all(axis=1)

    def _whole_periods(self, quotes):
        """The studies of the tests are quoted on every weekday."""
        if self.settings["frequency"] == "daily":
            return quotes
        coming = (quotes.index[-1] + pd.offsets.BDay()).to_period(self._period_code())
        return quotes[quotes.index.to_period(self._period_code()) < coming]

    def _cleaned(self, quotes):
        valid = quotes.where(quotes > 0).dropna(how="all")
        quoted, repeated = valid.count(axis=1), (valid == valid.ffill().shift()).sum(axis=1)
        trading = valid[(quoted < 3) | (repeated < quoted)]
        return trading.apply(fill_short_gaps, max_gap=self.settings["max_gap"])

    def _compounded(self, returns):
        if self.is_log:
            return returns.sum(skipna=False)
        return (1 + returns).prod(skipna=False) - 1

    def _period_code(self):
        weekly = f"W-{self.settings['week_ends_on'][:3].upper()}"
        return {"daily": "D", "weekly": weekly, "monthly": "M"}[self.settings["frequency"]]

    def _sampled(self, quotes, summarise):
        if self.settings["frequency"] == "daily":
            return quotes
        periods = quotes.groupby(quotes.index.to_period(self._period_code()))
        return pd.DataFrame({rows.index[-1]: summarise(rows) for _, rows in periods}).T

    def _next_date(self):
        if self.settings["frequency"] == "daily" and self.calendar.day_of_week.max() < 5:
            return self.calendar[-1] + pd.offsets.BDay()
        return (self.calendar[-1].to_period(self._period_code()) + 1).end_time.normalize()

    def _given_system(self):
        if "entities" in self.inputs:
            return self.inputs["entities"].query("kind == 'system'").entity_id.item()
        return self.settings.get("system")

    def _add_computed_system(self):
        simple = np.expm1(self.returns) if self.is_log else self.returns
        portfolio = weighted_mean(simple, self.previous_caps)
        self.returns[self.system] = np.log1p(portfolio) if self.is_log else portfolio
        self.is_alive[self.system] = True

    def _add_states(self, first_quoted):
        dates = self.calendar
        if "returns" in self.inputs:
            dates = dates.insert(0, first_quoted - pd.Timedelta(days=1))
        quotes = carried_onto(self.inputs.get("state_variables", pd.DataFrame(index=dates)), dates)
        chosen = self.settings.get("state_variables", dict.fromkeys(quotes, "level"))
        states = pd.DataFrame({v: TRANSFORMS[how](quotes[v]) for v, how in chosen.items()}, dates)
        self.states = states.loc[self.calendar]
        lagged = states.reindex(dates.union(self.dates)).shift(self.settings["state_lag"])
        self.lagged_states = lagged.loc[self.dates]


def fill_short_gaps(prices: pd.Series, max_gap: int) -> pd.Series:
    filled, start = prices.copy(), 0
    for is_missing, run in groupby(prices.isna()):
        end = start + len(list(run))
        if is_missing and start > 0 and end < len(prices) and end - start <= max_gap:
            filled.iloc[start:end] = prices.iloc[start - 1]
        start = end
    return filled


def carried_onto(series: pd.DataFrame, dates: pd.DatetimeIndex) -> pd.DataFrame:
    return series.reindex(series.index.union(dates)).ffill().loc[dates]


def following(caps: pd.DataFrame, prices: pd.DataFrame) -> pd.DataFrame:
    """Between caps, the number of shares stays as it was. Before any price, the cap does."""
    dates = caps.index.union(prices.index)
    prices = carried_onto(prices[caps.columns], dates).bfill()
    return carried_onto(caps / prices, dates) * prices


def weighted_mean(values: pd.DataFrame, weights: pd.DataFrame | None) -> pd.Series:
    """Each row's mean over its known values; equally weighted if there are no weights."""
    if weights is None:
        return values.mean(axis=1)
    weights = weights.reindex_like(values).where(values.notna())
    return (values * weights).sum(axis=1, min_count=1) / weights.sum(axis=1)
