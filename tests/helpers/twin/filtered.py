"""Filtered VaR, ES and CoVaR, one date at a time, by pandas, numpy and HiGHS."""

import numpy as np
import pandas as pd

from helpers.twin import regressions, tails


def volatility(returns: pd.Series, window: int) -> pd.Series:
    squares, first = returns.dropna() ** 2, min(30, window)
    if len(squares) < first:
        return returns * np.nan
    start = squares[:first].mean()
    squares = squares[squares.rolling(11).max() != 0]
    after = pd.Series([start, *squares]).ewm(alpha=0.06, adjust=False).mean()[1:]
    before = after.set_axis(squares.index).reindex(returns.index).ffill().shift()
    before[squares.index[0]] = start
    return np.sqrt(before.where(before > 0))


class Filter:
    """Returns by date and entity, divided by their volatility."""

    def __init__(self, returns: pd.DataFrame, window: int):
        self.returns, self.window, self.span = returns, window, max(1000, window)
        self.volatility = returns.apply(volatility, window=window)
        self.scaled = returns / self.volatility

    def has_estimate(self, ids, sample) -> pd.Series:
        """Whether each date has enough history, whoever is alive."""
        is_known = self.scaled[ids].notna().all(axis=1)
        is_enough = is_known.rolling(self.span, min_periods=1).sum() >= self.window
        return is_enough & is_known if sample == "rolling" else is_enough.shift(fill_value=False)

    def value_at_risk(self, entity, date, level, sample):
        history = self._history([entity], date, sample)[entity].to_numpy()
        return self.volatility.loc[date, entity] * np.array(tails.historical(history, level))

    def covar(self, source, target, date, level, sample):
        own = self._history([source], date, sample)[source]
        both = self._history([source, target], date, sample)
        alpha, beta = regressions.fit(
            pd.DataFrame({"one": 1.0, "source": both[source]}), both[target], level
        )
        distress, calm, realised = (
            self.volatility.loc[date, target] * (alpha + beta * held)
            for held in (own.quantile(level), own.median(), self.scaled.loc[date, source])
        )
        return {"covar": distress, "delta_covar": distress - calm, "fitted_quantile": realised}

    def _history(self, ids, date, sample):
        end = self.scaled.index.get_loc(date) + (sample == "rolling")
        return self.scaled[ids].iloc[:end].tail(self.span).dropna()
