"""Granger's test with one lag, for every ordered pair at once."""

import numpy as np
from scipy.special import betainc

from tailhouse_models.core.arrays import Floats
from tailhouse_models.methods.spillover.screening import unit_rows

SIGNIFICANCE = 0.05
# One period goes to the lag, three to the coefficients, and one is left for the error.
FEWEST_PERIODS = 5


def p_values(window: Floats) -> Floats:
    """[i, j] is the p-value of the F-test that j's last return adds nothing to i's own.

    F = df r^2 / (1 - r^2), where r is the partial correlation of i's return with j's last one,
    given i's last one. So two matrices of correlations hold every test. The diagonal is NaN.
    """
    current, lagged = unit_rows(window[:, 1:]), unit_rows(window[:, :-1])
    with_lags, among_lags = current @ lagged.T, lagged @ lagged.T
    np.fill_diagonal(among_lags, np.nan)
    own = np.diag(with_lags)[:, None]
    explained = (with_lags - own * among_lags) ** 2 / ((1 - own**2) * (1 - among_lags**2))
    residual_df = current.shape[1] - 3
    tails: Floats = betainc(residual_df / 2, 0.5, np.maximum(1 - explained, 0))
    return tails
