"""Continue what is stored with a reply. No stored date is dropped, whatever the reply holds."""

import numpy as np
import pandas as pd

from tailhouse.errors import FetchError

# All are differences of logs. Yahoo's adjusted closes are singles, worked out for each request.
JITTER, SAME_RETURN, SMALL_CORRECTION, JUMP = 2e-5, 1e-3, 0.05, 0.2
# A late dividend or a provisional close is corrected within this time.
UNSETTLED = pd.Timedelta(days=31)
LARGEST_ISSUE = np.log(10)


def continued_prices(stored: pd.Series, fetched: pd.Series) -> pd.Series:
    """Chain the reply's returns to the stored prices, which keeps their fits too.

    A dividend or a split scales every earlier adjusted close alike, and so changes no return.
    """
    if stored.empty:
        return fetched
    shared = stored.index.intersection(fetched.index)
    if shared.empty:
        raise FetchError("Yahoo's reply has no date in common with the stored prices")
    old, new = (np.log(own[shared]).diff().iloc[1:] for own in (stored, fetched))
    changes = (new - old).where((new - old).abs() > JITTER, 0)
    if changes.abs().median() > SAME_RETURN:
        raise FetchError("Yahoo's returns are not the stored ones, so the ticker may be another's")

    is_correction = _are_corrections(old, new, stored.index[-1])
    shift = changes.where(is_correction, 0).reindex(stored.index, fill_value=0).cumsum()
    kept = stored * np.exp(shift.where(shift.abs() > JITTER, 0))

    # A new date is chained to the shared one before it, unless that one's own price is in doubt.
    is_disputed = (~is_correction & (changes.abs() > SAME_RETURN)).reindex(shared, fill_value=False)
    if is_disputed.iloc[-1]:
        raise FetchError(f"Yahoo's price of {shared[-1]:%Y-%m-%d} contradicts the stored one")
    scales = kept[shared] / fetched[shared]
    scales = scales.where((scales - 1).abs() > JITTER, 1)
    is_beside_dispute = is_disputed | is_disputed.shift(-1, fill_value=False)
    scales = scales.mask(is_beside_dispute).reindex(fetched.index, method="ffill")
    scales[: shared[0]] = scales[shared[0]]
    return kept.combine_first(scales * fetched).dropna()


def _are_corrections(old: pd.Series, new: pd.Series, last: pd.Timestamp) -> pd.Series:
    """A reply may take a jump out of the stored returns, or correct a recent one a little."""
    change = (new - old).abs()
    is_slight = (change < SMALL_CORRECTION) & (new.index > last - UNSETTLED)
    removes_jump = (change > JUMP) & (new.abs() < old.abs() / 3)
    # A price that only repeats the last one is padding, and spoils the next return too.
    is_padding = (new == 0) | (new.shift() == 0)
    return (is_slight | removes_jump) & ~is_padding


def continued_caps(stored: pd.Series, fetched: pd.Series, prices: pd.Series) -> pd.Series:
    """A cap is a level, so the reply must agree with the stored ones where the two meet."""
    if stored.empty or fetched.index.intersection(prices.index).empty:
        return fetched if stored.empty else stored
    # Over the price, caps of different dates can be compared.
    old, new = (np.log(own / prices).dropna() for own in (stored, fetched))
    shared = old.index.intersection(new.index)
    gaps = (new[shared] - old[shared]) if len(shared) else new.iloc[:1] - old.iloc[-1]
    units = np.round(gaps.median() / np.log(100))
    fetched, gaps = fetched / 100**units, gaps - units * np.log(100)
    is_late_issue = abs(gaps.iloc[0]) < JUMP < gaps.iloc[-1] < LARGEST_ISSUE
    if not (abs(gaps.iloc[-1]) < JUMP or is_late_issue):
        raise FetchError("Yahoo's count of shares contradicts the stored caps")
    if _jumps(new[shared]) < _jumps(old[shared]):
        # The stored caps hold a bad price or a lagging count, which the reply no longer has.
        stored = stored.drop(shared[gaps.abs() > JUMP])
    return stored.combine_first(fetched)


def _jumps(logs: pd.Series) -> int:
    return int((logs.diff().abs() > JUMP).sum())


def continued_states(stored: pd.Series, fetched: pd.Series) -> pd.Series:
    """A value stays as it was first fetched, since no one knew its revision at the time."""
    shared = stored.index.intersection(fetched.index)
    if len(shared) and np.isclose(fetched[shared], stored[shared], rtol=0.1).mean() < 0.5:
        raise FetchError("FRED's values are not the stored ones, so its unit may have changed")
    return stored.combine_first(fetched) if len(stored) else fetched


def continued_sheets(stored: pd.DataFrame, fetched: pd.DataFrame) -> pd.DataFrame:
    """One firm's. A period stays as it was first filed."""
    both = stored.merge(fetched, on="date")
    if len(both) and not np.isclose(both.assets_x, both.assets_y, rtol=0.1).any():
        raise FetchError(
            "the SEC's figures are not the stored ones, so the ticker may be another's"
        )
    if stored.empty:
        return fetched
    return pd.concat([stored, fetched]).drop_duplicates("date").sort_values("date")
