"""The generalised forecast-error variance decomposition behind Diebold and Yilmaz's table."""

from typing import NamedTuple

import numpy as np

from tailhouse_models.core.arrays import Floats
from tailhouse_models.methods.spillover.screening import (
    NEGLIGIBLE,
    Reason,
    UnfitWindowError,
    unit_rows,
)


class Var(NamedTuple):
    slopes: Floats  # (series, lags × series), the first lag first
    covariance: Floats

    def responses(self, terms: int) -> Floats:
        """(terms, series, series) of A_h·S, with A_h the moving-average terms from h = 0."""
        series, width = self.slopes.shape
        stacked = np.zeros((terms * series + width - series, series))  # the latest first
        start = (terms - 1) * series
        stacked[start : start + series] = self.covariance
        for row in range(start, 0, -series):
            stacked[row - series : row] = self.slopes @ stacked[row : row + width]
        return stacked[: terms * series].reshape(terms, series, series)[::-1]

    def shares(self, horizon: int) -> Floats:
        """[i, j] is the share of series i's forecast-error variance that is due to shocks to j.

        It is proportional to sum_h (A_h S)[i, j]^2 / S[j, j], and each row sums to 1.
        """
        with np.errstate(over="ignore", invalid="ignore"):
            return self.as_shares((self.responses(horizon) ** 2).sum(axis=0)[None])[0]

    def as_shares(self, squares: Floats) -> Floats:
        """Of (parts, series, series), so that each row sums to 1 over all the parts."""
        parts = squares / np.diag(self.covariance)
        shares: Floats = parts / parts.sum(axis=(0, 2), keepdims=True)
        if not np.isfinite(shares).all():
            raise UnfitWindowError(Reason.EXPLOSIVE)
        return shares


def regression_of(series: Floats, lags: int) -> tuple[Floats, Floats]:
    """(periods − lags) rows of the lagged values, and of the values that they explain."""
    periods = series.shape[1]
    lagged = np.vstack([series[:, lags - lag : periods - lag] for lag in range(1, lags + 1)])
    return lagged.T, series[:, lags:].T


def in_own_units(window: Floats) -> Floats:
    """The shares do not depend on units, and with unit variances one tolerance suits all data."""
    return np.asarray(unit_rows(window) * np.sqrt(window.shape[1]))


def least_squares(window: Floats, lags: int) -> Var:
    """With a constant, of series whose variances are near 1."""
    series, periods = window.shape
    # With fewer residual degrees of freedom than series, S is singular whatever the data.
    if (freedom := periods - lags - (1 + series * lags)) < series:
        raise UnfitWindowError(Reason.SHORT)
    x, y = (own - own.mean(axis=0) for own in regression_of(window, lags))
    slopes = np.linalg.lstsq(x, y)[0]
    residuals = y - x @ slopes
    covariance = residuals.T @ residuals / freedom
    if any(np.linalg.eigvalsh(own)[0] < NEGLIGIBLE for own in (x.T @ x / periods, covariance)):
        raise UnfitWindowError(Reason.SINGULAR)
    return Var(slopes.T, covariance)


def variance_shares(window: Floats, lags: int, horizon: int) -> Floats:
    return least_squares(in_own_units(window), lags).shares(horizon)
