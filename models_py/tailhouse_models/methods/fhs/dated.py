"""`fhs` VaR and ES of each entity, and CoVaR and CoES of each pair, in both directions."""

from collections.abc import Iterator

import numpy as np

from tailhouse_models.core.arrays import Floats, Rows, joined
from tailhouse_models.core.jobs import Job, Planned
from tailhouse_models.core.notes import Note, Results, note
from tailhouse_models.core.options import Options
from tailhouse_models.core.panel import Panel, complete_rows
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
from tailhouse_models.methods.fhs.joint import fit_joint
from tailhouse_models.solvers.garch import Filtered, FitError, filtered, fit_dcc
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


def correlations_of(one: Filtered, other: Filtered, stop: int) -> Floats:
    """One longer than the series. Raises FitError."""
    x, y = one.residuals, other.residuals
    both = complete_rows(x[:stop], y[:stop])
    return fit_dcc(x[both], y[both]).correlations(x, y)


def pair_covar(part: Panel, options: Options, refits: Refits) -> Results:
    rows: list[Rows] = []
    notes: list[Note] = []
    for own, refit in each_refit(part, refits):
        try:
            series = [filtered(returns, refit.stop) for returns in own.returns]
        except FitError:
            continue  # the entity's own VaR has said why
        try:
            rho = correlations_of(series[0], series[1], refit.stop)
        except FitError as error:
            notes.append(failed_pair(own, refit, "fhs", error))
            continue
        for ends in ((0, 1), (1, 0)):
            rows += _one_way(own, options, refit, ends, series, rho)
    return [*joined(rows), *notes]


def _one_way(
    part: Panel,
    options: Options,
    refit: Refit,
    ends: tuple[int, int],
    series: list[Filtered],
    correlations: Floats,
) -> Iterator[Rows]:
    source, target = series[ends[0]], series[ends[1]]
    both = complete_rows(source.residuals[: refit.stop], target.residuals[: refit.stop])
    joint, loadings = fit_joint(source.residuals, target.residuals, correlations, both)
    periods, states, _ = served = Served.by(refit)
    on, mu, volatility = loadings.on(states), target.garch.mu, target.volatility[states]
    realised = (part.returns[ends[0], periods] - source.garch.mu) / source.volatility[states]
    distress = [
        (quantile(source.ordered, options.source_level_of(q, "at_or_below")), q)
        for q in options.levels
    ]
    tails = volatility * joint.tails(on, distress)
    figures, changes = mu + tails[:, 0], tails[:, 0] - tails[:, 1]
    fitted = mu + volatility * joint.quantiles_at(realised, on, options.levels)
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


def _pairs(panel: Panel, options: Options) -> Planned[Refits]:
    limit = options.pairwise_limit
    yield from each_pair_refitted(panel, options, limit, options.fhs.refit_every, "fhs")
    if len(panel.institutions) > limit:
        yield note("links_limited", institutions=len(panel.institutions))


VAR = Job(_entities, entity_var, ("levels", "source_level"), holds_gil=True)
COVAR = Job(_pairs, pair_covar, ("levels", "source_level"), holds_gil=True)
