"""Names for the array types that the statistics pass around."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Ints = NDArray[np.int64]

# Some rows of a result, by column: a 1-d array, or one value for them all. NaN is unknown.
Rows = dict[str, Any]
