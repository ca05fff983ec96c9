"""Hold a warehouse's figures against reference ones, and print how far apart they are."""

import numpy as np
import pandas as pd

from helpers.warehouses import Warehouse


def matching_rows(warehouse: Warehouse, mart: str, reference: pd.DataFrame, keys) -> pd.DataFrame:
    """The mart's row for each row of the reference, in its order; nulls where there is none."""
    wanted = reference[list(keys)].assign(position=range(len(reference)))
    same_key = " and ".join(f'wanted."{key}" is not distinct from mart."{key}"' for key in keys)
    with warehouse.connect() as connection:
        connection.register("wanted", wanted)
        query = (
            f"select mart.* from wanted left join {mart} as mart on {same_key} order by position"
        )
        rows = connection.execute(query).df()
    assert len(rows) == len(reference), f"{keys} do not identify a row of {mart}"
    return rows


def check_figures(label: str, actual, expected, tolerance: float, relative_above=1.0) -> None:
    """Every figure is within `tolerance`: absolute up to `relative_above`, and relative beyond."""
    actual, expected = np.asarray(actual, dtype=float), np.asarray(expected, dtype=float)
    assert actual.shape == expected.shape, f"{label}: {actual.shape} for {expected.shape} figures"
    errors = np.abs(actual - expected) / np.maximum(np.abs(expected), relative_above)
    print(
        f"{label}: {errors.size:,} figures, largest error {errors.max():.2g} (limit {tolerance:g})"
    )
    wrong = np.flatnonzero(~(errors <= tolerance))
    assert not len(wrong), f"{label}: {len(wrong)} are missing or wrong, first at rows {wrong[:10]}"
