"""The arrays and rows that the statistics pass around."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Ints = NDArray[np.int64]

# Some rows of a result, by column: a 1-d array, or one value for them all. NaN is unknown.
Rows = dict[str, Any]


def joined(batches: Iterable[Rows]) -> list[Rows]:
    """Batches with the same single values as one, since a reader pays for each."""
    groups = defaultdict(list)
    for rows in batches:
        single = tuple((k, v) for k, v in rows.items() if not isinstance(v, np.ndarray))
        groups[single, tuple(rows)].append(rows)
    return [
        dict(single)
        | {k: np.concatenate([rows[k] for rows in group]) for k in names if k not in dict(single)}
        for (single, names), group in groups.items()
    ]
