"""The augmented Dickey-Fuller test, with a constant, and lags chosen by AIC."""

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike
from scipy.special import ndtr

from tailhouse_models.core.arrays import Floats

FEWEST_VALUES = 10
# MacKinnon (1994): with a constant, the p-value's normal score is a polynomial in the statistic.
# statsmodels has them too, but takes half a second to import.
LOWEST, BEND, HIGHEST = -18.83, -1.61, 2.74
BELOW_BEND, ABOVE_BEND = (0.038269, 1.4412, 2.1659), (-0.010368, -0.12745, 0.93202, 1.7339)


class DickeyFuller(NamedTuple):
    adf: float = np.nan
    adf_p: float = np.nan


def dickey_fuller(values: ArrayLike) -> DickeyFuller:
    """The t-ratio of γ in Δx_t = c + γ·x_{t−1} + Σ δ_i·Δx_{t−i}; NaN if it has none.

    This equals statsmodels' `adfuller`, which refits for every lag. One QR factorisation
    holds the errors of all those nested fits.
    """
    series = np.asarray(values, dtype=np.float64)
    if len(series) < FEWEST_VALUES or np.ptp(series) == 0:
        return DickeyFuller()
    series = (series - series.mean()) / series.std()
    most_lags = min(int(np.ceil(12 * (len(series) / 100) ** 0.25)), len(series) // 2 - 2)

    triangle, n = _factorise(series, most_lags)
    errors = np.cumsum(triangle[::-1, -1] ** 2)[::-1][2:]
    with np.errstate(divide="ignore"):
        lags = int(np.argmin(n * np.log(errors) + 2 * np.arange(len(errors))))

    triangle, n = _factorise(series, lags)
    if n <= lags + 2 or np.abs(np.diag(triangle)).min() < 1e-8:
        return DickeyFuller()
    inverse_row = np.linalg.inv(triangle[:-1, :-1])[1]
    error_sd = abs(triangle[-1, -1]) / np.sqrt(n - lags - 2)
    statistic = float(inverse_row @ triangle[:-1, -1] / (error_sd * np.linalg.norm(inverse_row)))
    return DickeyFuller(statistic, _p_value(statistic))


def _p_value(statistic: float) -> float:
    if not LOWEST <= statistic <= HIGHEST:
        return float(statistic > HIGHEST)
    return float(ndtr(np.polyval(BELOW_BEND if statistic <= BEND else ABOVE_BEND, statistic)))


def _factorise(series: Floats, lags: int) -> tuple[Floats, int]:
    """R of the columns (1, x_{t−1}, Δx_{t−1}, …, Δx_{t−lags}, Δx_t), and their length."""
    changes = sliding_window_view(np.diff(series), lags + 1)[:, ::-1]
    columns = [np.ones(len(changes)), series[lags:-1], changes[:, 1:], changes[:, 0]]
    return np.asarray(np.linalg.qr(np.column_stack(columns), mode="r")), len(changes)
