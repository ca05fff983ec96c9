"""How far each institution's latest contribution would move, had other dates been drawn."""

import numpy as np

from tailhouse_models.core.jobs import Job, Task
from tailhouse_models.core.lasting import lasting_errors
from tailhouse_models.core.notes import Results
from tailhouse_models.core.options import Options
from tailhouse_models.core.panel import Panel
from tailhouse_models.core.refits import Refit, refit_tasks, together
from tailhouse_models.core.seeds import generator_for
from tailhouse_models.methods.fhs.directions import with_system
from tailhouse_models.methods.fhs.joint import Loadings
from tailhouse_models.solvers.garch import FitError, filtered
from tailhouse_models.solvers.garch_likelihood import HIGHEST_CORRELATION
from tailhouse_models.solvers.mixtures import quantile

QUARTER = np.timedelta64(91, "D")


def resampled_errors(part: Panel, options: Options, stop: int) -> Results:
    """Of a part of (institution, system), trained up to `stop`. Every firm draws the same dates.

    The shape is the same for all firms, so only the correlation can move a rank.
    """
    try:
        series = [filtered(returns, stop) for returns in part.returns]
        way, _ = with_system(part.returns, series, stop, options.frequency)
    except FitError:
        return []  # it has no contribution either, and that fit has said why
    recent = np.flatnonzero(part.dates > part.dates[-1] - QUARTER)
    generator, draws = generator_for(options.seed, "fhs"), options.bootstrap.draws
    moves = lasting_errors(part.returns[:1], part.returns[1], options.frequency, generator, draws)
    common, own = way.shape_loadings.common[recent], way.shape_loadings.own[recent]
    scale, level = float(np.hypot(common, own).mean()), options.levels[0]
    rho = common.mean() / scale + np.append(moves.correlation[0], 0)
    on = Loadings.of(rho.clip(-HIGHEST_CORRELATION, HIGHEST_CORRELATION), scale)
    var = quantile(way.shape.x, options.source_level_of(level, "at_or_below"))
    distressed, calm = way.shape.tails(on, [(var, level)])[0, :, 0]
    figures = (distressed - calm) * series[1].volatility[recent].mean()
    errors = figures[:-1] - figures[-1]
    return [{"entity_id": part.ids[0], "method": "fhs", "draw": np.arange(draws), "error": errors}]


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


SETTINGS = ("levels", "source_level", "frequency", "seed", "bootstrap.draws")
ERRORS = Job(_latest_refits, resampled_errors, SETTINGS, holds_gil=True)
