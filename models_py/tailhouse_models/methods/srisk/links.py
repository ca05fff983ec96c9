"""`dcc` CoVaR between two institutions, in both directions."""

from tailhouse_models.core.arrays import Rows, joined
from tailhouse_models.core.jobs import Job, Planned
from tailhouse_models.core.notes import Note, Results
from tailhouse_models.core.options import Options
from tailhouse_models.core.panel import Panel
from tailhouse_models.core.refits import (
    Refits,
    Served,
    each_refit,
    failed_pair,
    refit_tasks,
    together,
)
from tailhouse_models.methods.srisk.pairs import (
    covar_by_level,
    fit_pair,
    fit_series,
    shared_periods,
)
from tailhouse_models.solvers.garch import FitError


def fit(part: Panel, options: Options, refits: Refits) -> Results:
    rows: list[Rows] = []
    notes: list[Note] = []
    for own, refit in each_refit(part, refits):
        try:
            series = [fit_series(returns, refit.stop) for returns in own.returns]
        except FitError:
            continue  # the entity's own fit has said why
        try:
            pair = fit_pair(
                series[0], series[1], shared_periods(own.returns[0], own.returns[1], refit)
            )
        except FitError as error:
            notes.append(failed_pair(own, refit, "dcc", error))
            continue
        served = Served.by(refit)
        for source, target in ((0, 1), (1, 0)):
            ends = series[source], series[target]
            for level, figures in covar_by_level(pair, *ends, served, options).items():
                key = {**own.pair_key(source, target), "method": "dcc", "level": level}
                rows += served.rows(key, {"date": own.dates[served.periods], **figures})
    return [*joined(rows), *notes]


def _links(panel: Panel, options: Options) -> Planned[Refits]:
    limit = options.pairwise_limit
    pairs = [pair for pair in panel.dated_pairs(limit) if panel.system not in pair]
    return refit_tasks(panel, options, together(panel, pairs, limit), options.srisk.refit_every)


COVAR = Job(_links, fit, ("levels", "source_level"), holds_gil=True)
