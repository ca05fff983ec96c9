"""The augmented Dickey-Fuller test, with a constant, and lags chosen by AIC."""

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike
from statsmodels.tsa.stattools import adfuller

from tailhouse_models.core.arrays import Floats

FEWEST_VALUES = 10
EXACT_FIT = 1e-12  # of the series' variance


class DickeyFuller(NamedTuple):
    adf: float = np.nan
    adf_p: float = np.nan


def dickey_fuller(values: ArrayLike) -> DickeyFuller:
    """The t-ratio of γ in Δx_t = c + γ·x_{t−1} + Σ δ_i·Δx_{t−i}; NaN if it has none."""
    series = np.asarray(values, dtype=np.float64)
    if len(series) < FEWEST_VALUES or np.ptp(series) == 0:
        return DickeyFuller()
    series = (series - series.mean()) / series.std()
    with np.errstate(divide="ignore", invalid="ignore"):
        test = adfuller(series, _best_lags(series), autolag=None, store=True, result_object=True)
    fit = test.resstore.resols
    if fit.df_resid < 1 or fit.model.rank < len(fit.params) or fit.ssr < EXACT_FIT * len(series):
        return DickeyFuller()
    return DickeyFuller(float(test.statistic), float(test.pvalue))


def _best_lags(series: Floats) -> int:
    """As `adfuller` would choose. It refits for each lag, which was a quarter of an update's time.

    One QR factorisation holds the errors of all those nested fits.
    """
    most = min(int(np.ceil(12 * (len(series) / 100) ** 0.25)), len(series) // 2 - 2)
    changes = sliding_window_view(np.diff(series), most + 1)[:, ::-1]
    columns = [np.ones(len(changes)), series[most:-1], changes[:, 1:], changes[:, 0]]
    triangle = np.asarray(np.linalg.qr(np.column_stack(columns), mode="r"))
    errors = np.cumsum(triangle[::-1, -1] ** 2)[::-1][2:]
    return int(np.argmin(len(changes) * np.log(errors) + 2 * np.arange(len(errors))))
