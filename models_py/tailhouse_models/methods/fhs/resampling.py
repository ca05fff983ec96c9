"""How far each institution's latest contribution would move, had other dates been drawn."""

import numpy as np

from tailhouse_models.core.arrays import Ints
from tailhouse_models.core.jobs import Job, Task
from tailhouse_models.core.notes import Results
from tailhouse_models.core.options import Options
from tailhouse_models.core.panel import Panel
from tailhouse_models.core.refits import Refit, refit_tasks, together
from tailhouse_models.core.seeds import generator_for
from tailhouse_models.methods.fhs.dated import correlations_of
from tailhouse_models.methods.fhs.joint import Loadings, fit_joint
from tailhouse_models.solvers.garch import FitError, filtered, long_run_correlation
from tailhouse_models.solvers.garch_likelihood import HIGHEST_CORRELATION
from tailhouse_models.solvers.mixtures import quantile

QUARTER = np.timedelta64(91, "D")
REACH = -HIGHEST_CORRELATION, HIGHEST_CORRELATION


def resampled_errors(part: Panel, options: Options, stop: int) -> Results:
    """Of a part of (institution, system), trained up to `stop`. Every firm draws the same dates."""
    try:
        firm, system = (filtered(returns, stop) for returns in part.returns)
        correlations = correlations_of(firm, system, stop)
    except FitError:
        return []  # it has no contribution either, and that fit has said why
    recent = np.flatnonzero(part.dates > part.dates[-1] - QUARTER)
    x, y, level = firm.residuals, system.residuals, options.levels[0]
    is_shared = np.isfinite(x + y) & (np.arange(len(x)) < stop)
    estimate = long_run_correlation(x[is_shared], y[is_shared])
    departures = np.arctanh(correlations) - np.arctanh(estimate)

    def delta_covar(periods: Ints) -> float:
        own = periods[is_shared[periods]]
        # The correlation's whole path moves with the long-run level that it returns to.
        moved = np.clip(long_run_correlation(x[own], y[own]), *REACH)
        rho = np.clip(np.tanh(departures + np.arctanh(moved)), *REACH)
        joint, loadings = fit_joint(x, y, rho, own)
        now = Loadings(
            *(path[recent].mean(keepdims=True) for path in (loadings.common, loadings.own))
        )
        var = quantile(joint.x, options.source_level_of(level, "at_or_below"))
        distressed, calm = joint.tails(now, [(var, level)])[0, :, 0, 0]
        return float(distressed - calm)

    generator = generator_for(options.seed, "fhs")
    draws = np.arange(options.bootstrap.draws)
    figures = np.array([delta_covar(generator.integers(stop, size=stop)) for _ in draws])
    errors = (figures - delta_covar(np.arange(stop))) * system.volatility[recent].mean()
    return [{"entity_id": part.ids[0], "method": "fhs", "draw": draws, "error": errors}]


def _latest_refits(panel: Panel, options: Options) -> list[Task[int]]:
    if panel.system is None or options.bootstrap.draws == 0:
        return []
    groups = together(panel, [(i, panel.system) for i in panel.institutions], 0)
    latest: dict[int, tuple[int, Refit]] = {}
    for task in refit_tasks(panel, options, groups, options.fhs.refit_every):
        latest[task.entities[0]] = task.periods.start, task.plan[-1]
    tasks = []
    for firm, (offset, refit) in latest.items():
        end = offset + max(int(periods[-1]) for periods in refit.serves.values()) + 1
        span = slice(offset + refit.start, max(end, offset + refit.stop))
        tasks.append(Task((firm, panel.system), span, refit.stop - refit.start))
    return tasks


SETTINGS = ("levels", "source_level", "seed", "bootstrap.draws")
ERRORS = Job(_latest_refits, resampled_errors, SETTINGS, holds_gil=True)
