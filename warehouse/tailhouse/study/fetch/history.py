"""Keep a stored series where a download only repeats it, so that its fits are kept too."""

import numpy as np
import pandas as pd

# Yahoo's adjusted closes are singles, worked out afresh for each request.
JITTER = 2e-5


def continued_prices(stored: pd.Series | None, fetched: pd.Series) -> pd.Series:
    """The stored prices and then the new dates, unless a return has really changed.

    A dividend or a split scales every earlier adjusted close alike, and so changes no return.
    """
    if stored is None or not len(stored := stored.dropna().loc[fetched.index[0] :]):
        return fetched
    repeated = fetched.loc[: stored.index[-1]]
    if not repeated.index.equals(stored.index):
        return fetched
    ratios = (stored / repeated).to_numpy()
    if not np.abs(ratios / ratios[-1] - 1).max() < JITTER:
        return fetched
    scale = 1 if abs(ratios[-1] - 1) < JITTER else ratios[-1]
    return pd.concat([stored, scale * fetched.iloc[len(stored) :]])


def continued_levels(stored: pd.Series | None, fetched: pd.Series) -> pd.Series:
    if stored is None:
        return fetched
    before = stored.reindex(fetched.index)
    return before.where((before / fetched - 1).abs() < JITTER, fetched)
