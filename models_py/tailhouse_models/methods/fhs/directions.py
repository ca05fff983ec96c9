"""The model of each direction of a pair: between two firms, or between a firm and the system.

A pair's own shape of tail is mostly noise, and so are the quick moves of its correlation. Both
would scramble the firms' order, so pairs with the system take the lasting moments and its shape.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tailhouse_models.core.arrays import Floats
from tailhouse_models.core.lasting import lasting_paths
from tailhouse_models.core.panel import complete_rows
from tailhouse_models.core.refits import FEWEST_RETURNS
from tailhouse_models.methods.fhs.joint import Joint, Loadings, fit_joint, systems_shape
from tailhouse_models.solvers.garch import Filtered, FitError, fit_dcc
from tailhouse_models.solvers.garch_likelihood import HIGHEST_CORRELATION

# A firm's own troubles widen less with the system's move than the system's own ν would have it.
EXPOSURE_DF_FACTOR = 1.5
# When the system's volatility jumps, a beta can imply a correlation above 1.
HIGHEST_IMPLIED = 0.97


class Direction(NamedTuple):
    """The pair's own DCC fit gives the quantile at the realised source, and `shape` gives CoVaR."""

    joint: Joint
    loadings: Loadings
    shape: Joint
    shape_loadings: Loadings
    sources: Floats  # ascending, with the source's VaR in the shape as their quantile


def between_firms(series: Sequence[Filtered], stop: int) -> tuple[Direction, Direction]:
    """From the first to the second, and back. Raises FitError."""
    x, y = (own.residuals for own in series)
    both = complete_rows(x[:stop], y[:stop])
    rho = fit_dcc(x[both], y[both]).correlations(x, y)
    there, back = fit_joint(x, y, rho, both), fit_joint(y, x, rho, both)
    return Direction(*there, *there, series[0].ordered), Direction(*back, *back, series[1].ordered)


def with_system(
    returns: Floats, series: Sequence[Filtered], stop: int, frequency: str
) -> tuple[Direction, Direction]:
    """The contribution and the exposure of (firm, system). Raises FitError."""
    (firm, system), (there, back) = series, between_firms(series, stop)
    paths = lasting_paths(returns[:1], returns[1], frequency, FEWEST_RETURNS)
    beta, rho = (_as_states(own[0], stop) for own in paths)
    rho = rho.clip(-HIGHEST_CORRELATION, HIGHEST_CORRELATION)
    shape, scale = systems_shape(system.ordered)
    contribution = Direction(there.joint, there.loadings, shape, Loadings.of(rho, scale), shape.x)

    # With this correlation, the firm follows the system by its beta.
    reach = np.maximum(HIGHEST_IMPLIED, np.abs(rho))
    implied = (beta * system.volatility / firm.volatility).clip(-reach, reach)
    x, y = system.residuals, firm.residuals
    both = complete_rows(x[:stop], y[:stop])
    exposure = fit_joint(x, y, implied, both, EXPOSURE_DF_FACTOR * shape.df)
    return contribution, Direction(back.joint, back.loadings, *exposure, system.ordered)


def _as_states(at_closes: Floats, stop: int) -> Floats:
    """One longer, as known one period earlier. The first training dates take the first value."""
    known = at_closes[:stop][np.isfinite(at_closes[:stop])]
    if not len(known):
        raise FitError("not_converged")
    return np.nan_to_num(np.append(known[0], at_closes), nan=known[0])
