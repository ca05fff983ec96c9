"""Standard errors and goodness of fit for a quantile regression."""

from typing import NamedTuple

import numpy as np
from scipy.special import ndtri

from tailhouse_models.core.arrays import Floats
from tailhouse_models.solvers.quantile_regression import fit, independent_columns, tick_loss

ROUNDING = float(np.sqrt(np.finfo(float).eps))


class Summary(NamedTuple):
    estimate: Floats  # (levels, k + 1)
    std_error: Floats  # the same; NaN for an unused regressor, or where the density is unknown
    pseudo_r2: Floats  # (levels,); NaN if y never varies
    residual_df: int


def summarise(x: Floats, y: Floats, levels: Floats) -> Summary:
    """Coefficients with Hendricks-Koenker ("nid") errors and the Koenker-Machado pseudo-R²."""
    bandwidth = hall_sheather_bandwidth(levels, len(y))
    all_levels = np.concatenate([levels - bandwidth, levels, levels + bandwidth])
    lower, estimate, upper = np.split(fit(x, y, all_levels), 3)
    design = np.column_stack([np.ones(len(y)), x])
    used = np.concatenate([[True], independent_columns(x)])

    # The density at each row's quantile, from the distance between the two fits around it.
    spread = (upper - lower) @ design.T - ROUNDING * y.std()
    density = 2 * bandwidth[:, None] / np.where(spread > ROUNDING * np.abs(y).max(), spread, np.inf)
    std_error = np.full_like(estimate, np.nan)
    std_error[:, used] = _sandwich_errors(design[:, used], density, levels)

    loss = tick_loss(y - estimate @ design.T, levels[:, None]).sum(axis=1)
    constant = np.quantile(y, levels, method="inverted_cdf")
    constant_loss = tick_loss(y - constant[:, None], levels[:, None]).sum(axis=1)
    pseudo_r2 = np.maximum(1 - loss / np.where(constant_loss > 0, constant_loss, np.nan), 0)
    return Summary(estimate, std_error, pseudo_r2, len(y) - int(used.sum()))


def hall_sheather_bandwidth(levels: Floats, n: int) -> Floats:
    """h = (1.5·z²₀.₉₇₅·φ(z)² / (n(2z² + 1)))^⅓, halved until level ± h is a level."""
    z = ndtri(levels)
    squared_density = np.exp(-z * z) / (2 * np.pi)
    bandwidth = np.cbrt(1.5 * ndtri(0.975) ** 2 * squared_density / (n * (2 * z * z + 1)))
    while (too_wide := bandwidth >= np.minimum(levels, 1 - levels)).any():
        bandwidth[too_wide] /= 2
    return bandwidth


def _sandwich_errors(design: Floats, density: Floats, levels: Floats) -> Floats:
    """√diag of q(1 − q)·(X′FX)⁻¹X′X(X′FX)⁻¹, through X = QR so that units do not matter."""
    basis, triangle = np.linalg.qr(design)
    errors = np.full((len(levels), design.shape[1]), np.nan)
    for i, level in enumerate(levels):
        values, vectors = np.linalg.eigh((basis.T * density[i]) @ basis)
        if values[0] > 1e-12 * values[-1]:
            half = np.linalg.solve(triangle, vectors / values)
            errors[i] = np.sqrt(level * (1 - level) * (half**2).sum(axis=1))
    return errors
