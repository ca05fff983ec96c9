"""Send a chart no more points than it has pixels."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

STRETCHES = 300
MOST_POINTS = 2 * STRETCHES


def thin(rows: pd.DataFrame, values: Sequence[str], by: str | None = None) -> pd.DataFrame:
    """Of each series, in date order: its ends, and each value's extremes in each stretch."""
    rows = rows.reset_index(drop=True)
    series = rows[by] if by else pd.Series(0, rows.index)
    groups = series.groupby(series)
    place, size = groups.cumcount(), groups.transform("size")
    keep = np.array((size <= MOST_POINTS) | (place == 0) | (place == size - 1))
    stretch = groups.ngroup() * STRETCHES + place * STRETCHES // size
    for name in values:
        known = rows[name].dropna()
        by_stretch = known.groupby(stretch[known.index])
        keep[by_stretch.idxmin()] = keep[by_stretch.idxmax()] = True
    return rows[keep]
