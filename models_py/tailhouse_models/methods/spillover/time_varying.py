"""A moving VAR, by a filter that forgets (Antonakakis, Chatziantoniou and Gabauer, 2020)."""

from collections.abc import Iterator

import numpy as np

from tailhouse_models.core.arrays import Floats
from tailhouse_models.methods.spillover.diebold_yilmaz import Var, least_squares, regression_of

SLOPES_MEMORY, ERRORS_MEMORY = 0.99, 0.96


def moving_vars(returns: Floats, lags: int, prior: int) -> Iterator[Var]:
    """One for each period after the first `prior`, whose least squares start the filter.

    Their means and scales stand for all periods. One that lacks a return changes nothing.
    """
    first = returns[:, :prior]
    series = (returns - first.mean(axis=1, keepdims=True)) / first.std(axis=1, keepdims=True)
    var = least_squares(series[:, :prior], lags)
    x, y = regression_of(series, lags)
    seen = x[: prior - lags] - x[: prior - lags].mean(axis=0)
    doubt = np.kron(var.covariance, np.linalg.inv(seen.T @ seen))  # of the slopes, row by row
    count, width = var.slopes.shape
    for lagged, values in zip(x[prior - lags :], y[prior - lags :], strict=True):
        if np.isfinite(errors := values - var.slopes @ lagged).all():
            covariance = ERRORS_MEMORY * var.covariance + (1 - ERRORS_MEMORY) * np.outer(
                errors, errors
            )
            doubt /= SLOPES_MEMORY
            with_values = doubt.reshape(-1, count, width) @ lagged
            spread = lagged @ with_values.reshape(count, width, count) + covariance
            gain = np.linalg.lstsq(spread, with_values.T)[0].T
            doubt -= gain @ with_values.T
            doubt = (doubt + doubt.T) / 2
            var = Var(var.slopes + (gain @ errors).reshape(count, width), covariance)
        yield var
