"""One date of the meter: who takes part, and their two lassos."""

from dataclasses import dataclass

import numpy as np

from tailhouse_models.core.arrays import Flags, Floats, Ints, Rows
from tailhouse_models.core.options import Options
from tailhouse_models.core.panel import Panel
from tailhouse_models.methods.empirical import tails
from tailhouse_models.solvers import expectile_path, quantile_path
from tailhouse_models.solvers.lasso import Design, Fits, centred, new_design

TRACE = 1e-7  # of the state variables' strongest direction: a weaker one is redundant


@dataclass(frozen=True)
class Window:
    """The N members on a date, over the n periods that end on it."""

    members: Ints  # positions in the part
    returns: Floats  # (n, N)
    states: Floats  # (n, k)

    @property
    def is_stale(self) -> Flags:
        """Whose return is 0 on more than half of the window."""
        return np.asarray(2 * (self.returns == 0).sum(axis=0) > len(self.returns))


def members_at(panel: Panel, options: Options, period: int) -> Ints | None:
    """None without two institutions, and all the state variables, on each of its periods."""
    periods = slice(period + 1 - options.window, period + 1)
    institutions = np.array(panel.institutions, np.int64)
    members = institutions[np.isfinite(panel.returns[institutions, periods]).all(axis=1)]
    if panel.market_caps is not None:
        members = members[_largest(panel.market_caps[members, period], options.size)]
    if len(members) < 2 or not np.isfinite(panel.states[periods]).all():
        return None
    return members


def window_at(part: Panel, members: Ints, period: int, length: int) -> Window:
    periods = slice(period + 1 - length, period + 1)
    return Window(members, part.returns[members, periods].T, part.states[periods])


def _largest(caps: Floats, size: int) -> Ints:
    """Those without a cap come last; if none has one, all are kept."""
    if np.isnan(caps).all():
        return np.arange(len(caps))
    return np.sort(np.argsort(-caps, kind="stable")[:size])


def quantile_lassos(window: Window, options: Options, level: float) -> Rows:
    states = window.states
    if options.scale_states:
        states = _standardised(states) * np.median(window.returns.std(axis=0))
    design = new_design(states, window.returns)
    fits = quantile_path.fit(design, _targets(window, design), level, options.max_steps)
    return _by_member(design, fits)


def expectile_lassos(window: Window, options: Options, level: float) -> Rows:
    """Also CoEVaR: the date's fit, with each other institution moved to its own EVaR."""
    design = new_design(_orthogonal_basis(window.states), window.returns)
    limits = expectile_path.Limits(options.max_steps, options.max_predictors or options.max_steps)
    fits = expectile_path.fit(design, _targets(window, design), level, limits)
    rows = _by_member(design, fits)

    with np.errstate(divide="ignore", invalid="ignore"):  # at level 0.5 there is no ES
        evar, es = tails.expectile(np.sort(window.returns.T, axis=1), level)
    coefficients = fits.coefficients[design.first_institution :]
    deviation = np.einsum("ij,j", coefficients, design.by_column[:, options.window - 1])
    fitted = np.where(np.isnan(rows["penalty"]), np.nan, window.returns.mean(axis=0) + deviation)
    coevar = fitted + np.einsum("ij,j", rows["slopes"], evar - window.returns[-1])
    return {**rows, "fitted": fitted, "coevar": coevar, "evar": evar, "es": es}


def _targets(window: Window, design: Design) -> Ints:
    return design.first_institution + np.flatnonzero(~window.is_stale)


def _by_member(design: Design, fits: Fits) -> Rows:
    """`slopes` is (N, N): a row for each target, and a column for each source."""
    members = slice(design.first_institution, None)
    return {
        "penalty": fits.penalty[members],
        "gacv": fits.gacv[members],
        "n_predictors": np.count_nonzero(fits.coefficients[members, 1:], axis=1),
        "slopes": fits.coefficients[members, members],
    }


def _standardised(states: Floats) -> Floats:
    deviations = centred(states)
    spread = deviations.std(axis=0)
    return np.asarray(deviations / np.where(spread > 0, spread, 1))


def _orthogonal_basis(states: Floats) -> Floats:
    """Unpenalised columns matter only by their span, and this basis of it is well conditioned."""
    basis, strengths, _ = np.linalg.svd(_standardised(states), full_matrices=False)
    return np.asarray(basis[:, strengths > TRACE * strengths.max(initial=0)])
