"""The absorption ratio: how much of the variance a few principal components hold."""

import numpy as np

from tailhouse_models.core.arrays import Floats
from tailhouse_models.methods.spillover.screening import Reason, UnfitWindowError


def absorption_ratio(window: Floats) -> float:
    """The share of the covariance's trace in its largest fifth of eigenvalues, or in one."""
    series, periods = window.shape
    components = max(1, round(series / 5))
    # The covariance has rank periods - 1 at most, so the ratio would be 1 whatever the data.
    if components >= periods - 1:
        raise UnfitWindowError(Reason.SHORT)

    centred = window - window.mean(axis=1, keepdims=True)
    # Both products have the same non-zero eigenvalues, so take the smaller.
    products = centred @ centred.T if series <= periods else centred.T @ centred
    return min(1.0, float(np.linalg.eigvalsh(products)[-components:].sum() / np.trace(products)))
