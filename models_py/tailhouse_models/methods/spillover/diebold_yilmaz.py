"""The generalised forecast-error variance decomposition behind Diebold and Yilmaz's table."""

import numpy as np
from statsmodels.tsa.vector_ar.var_model import VAR

from tailhouse_models.core.arrays import Floats
from tailhouse_models.methods.spillover.screening import (
    NEGLIGIBLE,
    Reason,
    UnfitWindowError,
    unit_rows,
)


def variance_shares(window: Floats, lags: int, horizon: int) -> Floats:
    """[i, j] is the share of series i's forecast-error variance that is due to shocks to j.

    With a VAR's residual covariance S and moving-average terms A_0 to A_(horizon - 1), it is
    proportional to sum_h (A_h S)[i, j]^2 / S[j, j], and each row sums to 1.
    """
    series, periods = window.shape
    # With fewer residual degrees of freedom than series, S is singular whatever the data.
    if periods - lags - (1 + series * lags) < series:
        raise UnfitWindowError(Reason.SHORT)

    # The shares do not depend on units, and with unit variances one tolerance suits all data.
    fit = VAR(unit_rows(window).T * np.sqrt(periods)).fit(lags)
    regressors, covariance = fit.endog_lagged, fit.sigma_u
    if _is_singular(regressors.T @ regressors / periods) or _is_singular(covariance):
        raise UnfitWindowError(Reason.SINGULAR)

    with np.errstate(over="ignore", invalid="ignore"):
        parts = ((fit.ma_rep(horizon - 1) @ covariance) ** 2).sum(axis=0) / np.diag(covariance)
        shares: Floats = parts / parts.sum(axis=1, keepdims=True)
    if not np.isfinite(shares).all():
        raise UnfitWindowError(Reason.EXPLOSIVE)
    return shares


def _is_singular(moments: Floats) -> bool:
    return bool(np.linalg.eigvalsh(moments)[0] < NEGLIGIBLE)
