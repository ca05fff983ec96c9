"""Compare tables. No comparison here passes on an empty one."""

import numpy as np
import pandas as pd


def assert_close(actual, expected, tolerance=1e-9) -> None:
    """Equal to within `tolerance`, relative for figures above 1. Null matches only null."""
    actual, expected = np.asarray(actual, dtype=float), np.asarray(expected, dtype=float)
    assert actual.size > 0, "There is nothing to compare."
    np.testing.assert_allclose(actual, expected, rtol=tolerance, atol=tolerance)


def assert_same_rows(actual: pd.DataFrame, expected: pd.DataFrame, keys, tolerance=1e-9) -> None:
    """The same keys, and the same values in the columns that `expected` has."""
    assert len(expected) > 0, "There is nothing to compare."
    keys = list(keys)
    actual, expected = (
        frame[list(expected.columns)].sort_values(keys).reset_index(drop=True)
        for frame in (actual, expected)
    )
    sides = actual[keys].merge(expected[keys], how="outer", indicator="side")
    lone = sides[sides.side != "both"]
    assert lone.empty, f"Rows that are extra (left_only) or missing (right_only):\n{lone}"
    pd.testing.assert_frame_equal(
        actual, expected, check_dtype=False, check_exact=False, rtol=tolerance, atol=tolerance
    )


def cells(wide: pd.DataFrame, key: str, value: str) -> pd.DataFrame:
    """The known cells of a wide series, as rows of (date, key, value)."""
    long = wide.rename_axis("date").reset_index().melt("date", var_name=key, value_name=value)
    return long.dropna()


def some_rows(rows: pd.DataFrame, count: int) -> list:
    """The earliest row, the latest and a seeded choice, for checks too slow to run on all."""
    assert len(rows) >= count, f"There are only {len(rows)} rows."
    ends = rows.loc[[rows.date.idxmin(), rows.date.idxmax()]]
    return list(pd.concat([ends, rows.sample(count, random_state=0)]).itertuples())


def assert_frames_close(one, other, **tolerances):
    """pandas' own test, but for the columns that are the same. It visits each cell in Python."""
    if list(one) == list(other) and len(one) == len(other):
        unlike = [name for name in one if not one[name].equals(other[name])]
        one, other = one[unlike], other[unlike]
    pd.testing.assert_frame_equal(one, other, **tolerances)
