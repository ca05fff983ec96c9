"""A plain twin of the lasting beta, and of the figures that rest on it."""

from itertools import permutations

import numpy as np
import pandas as pd


def weighted_mean(values, half_life):
    """Of the last date's past, by a sum with written-out weights."""
    weights = 0.5 ** (np.arange(len(values))[::-1] / half_life)
    known = values.notna()
    return (values[known] * weights[known]).sum() / weights[known].sum()


def lasting(returns: pd.DataFrame, system: pd.Series, month=21) -> pd.DataFrame:
    """Each firm's beta and correlation at the last close."""
    scale = (system**2).ewm(halflife=month).mean() ** 0.25
    rows = {}
    for firm, own in returns.items():
        both = pd.DataFrame({"x": own / scale, "m": system / scale})
        x, m = both.where(both.notna().all(axis=1)).T.to_numpy()
        figures = []
        for half_life in (3 * month, 12 * month):
            xm, mm, xx = (weighted_mean(pd.Series(s), half_life) for s in (x * m, m * m, x * x))
            figures.append([xm / mm, xm / np.sqrt(mm * xx)])
        rows[firm] = np.mean(figures, axis=0)
    return pd.DataFrame(rows, ["beta", "correlation"]).T


def shortfall(debt, cap, beta, ratio=0.08):
    return ratio * debt - (1 - ratio) * 0.6**beta * cap


def shapley(old: dict, new: dict, ratio=0.08) -> dict:
    """The mean effect of `debt`, `cap` and `beta` over the six orders of changing them."""
    parts = dict.fromkeys(old, 0.0)
    for order in permutations(old):
        now = dict(old)
        for name in order:
            before = max(shortfall(**now, ratio=ratio), 0)
            now[name] = new[name]
            parts[name] += (max(shortfall(**now, ratio=ratio), 0) - before) / 6
    return parts
