"""`fhs` VaR and ES of each entity, and CoVaR and CoES of each pair, in both directions."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from tailhouse_models.core.arrays import Rows, joined
from tailhouse_models.core.jobs import Job, Planned, Task
from tailhouse_models.core.notes import Note, Results, note
from tailhouse_models.core.options import Options
from tailhouse_models.core.panel import Panel
from tailhouse_models.core.refits import (
    Refit,
    Refits,
    Served,
    alone,
    each_entity_refitted,
    each_pair_refitted,
    each_refit,
    failed_pair,
    states_of,
)
from tailhouse_models.methods.fhs import directions
from tailhouse_models.solvers.garch import Filtered, FitError, filtered
from tailhouse_models.solvers.mixtures import quantile


def own_tail(series: Filtered, level: float) -> tuple[float, float]:
    """The training residuals' quantile, and the mean of those at or below it."""
    ordered = series.ordered
    var = quantile(ordered, level)
    return var, min(float(ordered[ordered <= var].mean()), var)


def entity_var(part: Panel, options: Options, refits: Refits) -> Results:
    rows: list[Rows] = []
    notes: list[Note] = []
    for own, refit in each_refit(part, refits):
        key = {"entity_id": own.ids[0], "method": "fhs"}
        try:
            series = filtered(own.returns[0], refit.stop)
        except FitError as error:
            notes.append(note(f"margin_{error}", date=own.dates[refit.stop - 1], count=1, **key))
            continue
        for level in options.var_levels("at_or_below"):
            tail = np.array(own_tail(series, level))[:, None]
            for sample, periods in refit.serves.items():
                var, es = series.garch.mu + series.volatility[states_of(periods, sample)] * tail
                figures = {"date": own.dates[periods], "var": var, "es": es, "is_valid": True}
                rows.append({**key, "level": level, "sample": sample, **figures})
    return [*joined(rows), *notes]


class PairPlan(NamedTuple):
    refits: Refits
    has_system: bool  # as the second of the pair


def pair_covar(part: Panel, options: Options, plan: PairPlan) -> Results:
    rows: list[Rows] = []
    notes: list[Note] = []
    for own, refit in each_refit(part, plan.refits):
        try:
            series = [filtered(returns, refit.stop) for returns in own.returns]
        except FitError:
            continue  # the entity's own VaR has said why
        try:
            if plan.has_system:
                ways = directions.with_system(own.returns, series, refit.stop, options.frequency)
            else:
                ways = directions.between_firms(series, refit.stop)
        except FitError as error:
            notes.append(failed_pair(own, refit, "fhs", error))
            continue
        for ends, way in zip(((0, 1), (1, 0)), ways, strict=True):
            rows += _one_way(own, options, refit, ends, series, way)
    return [*joined(rows), *notes]


def _one_way(
    part: Panel,
    options: Options,
    refit: Refit,
    ends: tuple[int, int],
    series: list[Filtered],
    way: directions.Direction,
) -> Iterator[Rows]:
    source, target = series[ends[0]], series[ends[1]]
    periods, states, _ = served = Served.by(refit)
    mu, volatility, shape = target.garch.mu, target.volatility[states], way.shape
    realised = (part.returns[ends[0], periods] - source.garch.mu) / source.volatility[states]
    distress = [
        (quantile(way.sources, options.source_level_of(q, "at_or_below")), q)
        for q in options.levels
    ]
    tails = volatility * shape.tails(way.shape_loadings.on(states), distress)
    figures, changes = mu + tails[:, 0], tails[:, 0] - tails[:, 1]
    on = way.loadings.on(states)
    fitted = mu + volatility * way.joint.quantiles_at(realised, on, options.levels)
    key, dates = part.pair_key(*ends) | {"method": "fhs"}, part.dates[periods]
    for i, level in enumerate(options.levels):
        columns = {
            "date": dates,
            "covar": figures[i, 0],
            "delta_covar": changes[i, 0],
            "coes": figures[i, 1],
            "delta_coes": changes[i, 1],
            "fitted_quantile": fitted[i],
        }
        yield from served.rows(key | {"level": level}, columns)


def _entities(panel: Panel, options: Options) -> Planned[Refits]:
    groups = [alone(panel, entity) for entity in range(len(panel.ids))]
    about = {"figures": "fhs VaR and CoVaR", "family": "fhs"}
    return each_entity_refitted(panel, options, groups, options.fhs.refit_every, **about)


def pair_task(panel: Panel, task: Task[Refits]) -> Task[PairPlan]:
    plan = PairPlan(task.plan, panel.system in task.entities)
    return Task(task.entities, task.periods, plan, task.samples)


def _pairs(panel: Panel, options: Options) -> Planned[PairPlan]:
    limit = options.pairwise_limit
    for item in each_pair_refitted(panel, options, limit, options.fhs.refit_every, "fhs"):
        yield pair_task(panel, item) if isinstance(item, Task) else item
    if len(panel.institutions) > limit:
        yield note("links_limited", institutions=len(panel.institutions))


VAR = Job(_entities, entity_var, ("levels", "source_level"), holds_gil=True)
COVAR = Job(_pairs, pair_covar, ("levels", "source_level", "frequency"), holds_gil=True)
