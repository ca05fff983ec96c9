"""Mend the errors of Yahoo's that yfinance's own repair leaves, from what the same reply says."""

import numpy as np
import pandas as pd

from tailhouse.study.amounts import HUNDREDTHS

# In logs: how near a step must be to a ratio, and the least split that no ordinary day resembles.
NEAR, CLEAR_SPLIT, HUNDRED = 0.15, np.log(1.4), np.log(100)
LONGEST_BAD_RUN = 5
# Around a split, a price can jump a few days off, and a count of shares can be early or far late.
SPLIT_WEEK, COUNT_LEAD, COUNT_LAG = (pd.Timedelta(days=days) for days in (5, 31, 366))
WILDEST_COUNT = np.log(50)


def with_splits_applied(closes: pd.DataFrame, splits: pd.Series) -> pd.DataFrame:
    """A listed split that shows as a jump was not applied to the prices before it, or was twice."""
    closes = closes.copy()
    for day, ratio in splits[np.log(splits).abs() > CLEAR_SPLIT].items():
        for column, prices in closes.items():
            steps = np.log(prices).diff()[day - SPLIT_WEEK : day + SPLIT_WEEK]
            for jump, step in steps[(steps.abs() - abs(np.log(ratio))).abs() < NEAR].items():
                closes.loc[closes.index < jump, column] *= ratio ** np.sign(step * np.log(ratio))
    return closes


def in_quoted_unit(closes: pd.DataFrame, sent: pd.Series, currency: str | None) -> pd.DataFrame:
    """Without turns between pence and pounds, and in the unit of most prices that were `sent`."""
    if currency in (*HUNDREDTHS, *HUNDREDTHS.values()):
        steps = np.log(closes).diff()
        turns = np.sign(steps).where((steps.abs() - HUNDRED).abs() < NEAR, 0)
        closes = closes / 100 ** turns.cumsum()
    powers = (np.log(sent / closes["Close"]) / HUNDRED).round().value_counts()
    lasting = powers[powers > LONGEST_BAD_RUN]
    # Of two units that both last, the pence have the larger numbers.
    is_pence = currency in HUNDREDTHS and len(lasting) > 0
    return closes * 100 ** (lasting.index.max() if is_pence else powers.idxmax())


def in_todays_shares(counts: pd.Series, splits: pd.Series) -> pd.Series:
    """Closes are in today's shares. A count should be in those of its day, but may not be."""
    counts = counts[np.isfinite(counts) & (counts > 0)].astype(float)
    for day, ratio in splits.items() if len(counts) else ():
        counts = counts.mask(_precede(counts, day, ratio), counts * ratio)
    return counts[np.log(counts / counts.median()).abs() < WILDEST_COUNT] if len(counts) else counts


def _precede(counts: pd.Series, day: pd.Timestamp, ratio: float) -> pd.Series:
    """Which counts are in the shares of before a split: by their size if near it, else by date."""
    logs, step = np.log(counts), np.log(ratio)
    is_earlier = pd.Series(counts.index < day, counts.index)
    is_near = (counts.index > day - COUNT_LEAD) & (counts.index < day + COUNT_LAG)
    if is_earlier.any():
        settled = logs[: day - COUNT_LEAD]
        before = settled.iloc[-1] if len(settled) else logs.iloc[0]
    else:
        before = logs[: day + COUNT_LAG].iloc[-1] - step if is_near.any() else np.nan
    from_old, from_new = (logs - before).abs(), (logs - before - step).abs()
    is_old = from_old < from_new
    later = is_old[day + COUNT_LAG :]
    if len(later) and is_old[day : later.index[0]].all() and from_old[later.index[0]] < NEAR:
        # The counts never show the split, so the earlier ones were restated.
        return is_earlier & (abs(step) < 2 * NEAR)
    return is_old.where(is_near & (np.minimum(from_old, from_new) < NEAR), is_earlier).astype(bool)
