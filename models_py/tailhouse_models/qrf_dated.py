"""Dated VaR and CoVaR by quantile forests on the lagged state variables M."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from tailhouse_models.arrays import Flags, Floats, Ints, Rows
from tailhouse_models.forest import Forest, covar_leaf, grow, var_leaf
from tailhouse_models.jobs import Job, each_entity
from tailhouse_models.options import Options
from tailhouse_models.panel import MEDIAN, Panel
from tailhouse_models.qrf_schedule import Fit, schedule
from tailhouse_models.seeds import seed_for


def entity_var(panel: Panel, options: Options, entity: int) -> list[Rows]:
    """VaR and ES at each level, and at 0.5, which CoVaR needs."""
    x, y, levels = panel.states, panel.returns[entity], (*options.levels, MEDIAN)
    rows = []
    for fit in schedule(x, y, panel.is_alive[entity], options):
        seed = _seed(panel, options, fit, entity)
        forest = grow(
            x[fit.training], y[fit.training], options.qrf.trees, var_leaf(options.levels), seed
        )
        for sample, periods in fit.serves.items():
            var, es = forest.tails(x[periods], levels, _voters(forest, fit, periods))
            for i, level in enumerate(levels):
                key = {"entity_id": panel.ids[entity], "level": level, "sample": sample}
                values = {"date": panel.dates[periods], "var": var[:, i], "es": es[:, i]}
                rows.append({**key, "method": "qrf", **_known(values, "var"), "is_valid": True})
    return rows


def pair_covar(panel: Panel, options: Options, pair: tuple[int, int]) -> list[Rows]:
    """A forest of the target on (M, source), read at the source's VaR and at its median."""
    source, target = pair
    x, y = np.column_stack([panel.states, panel.returns[source]]), panel.returns[target]
    wanted = panel.pair_dates(source, target, options.qrf.pairwise_limit)
    rows = []
    for fit in schedule(x, y, wanted, options):
        leaf = covar_leaf(options.levels, len(fit.training))
        seed = _seed(panel, options, fit, source, target)
        forest = grow(x[fit.training], y[fit.training], options.qrf.trees, leaf, seed)
        for sample in fit.serves:
            key = {**panel.pair_key(source, target), "method": "qrf", "sample": sample}
            rows += [key | part for part in _read(forest, fit, sample, panel, options, source)]
    return rows


def _read(
    forest: Forest, fit: Fit, sample: str, panel: Panel, options: Options, source: int
) -> Iterator[Rows]:
    periods, seen = fit.serves[sample], panel.returns[source, fit.training]
    tails = partial(forest.tails, voters=_voters(forest, fit, periods))

    def with_source_at(points: Floats) -> Floats:
        return np.column_stack([panel.states[periods], points[periods]])

    median = panel.distress_points(source, MEDIAN, sample)
    calm, calm_shortfall = tails(with_source_at(median), options.levels)
    fitted, _ = tails(with_source_at(panel.returns[source]), options.levels)
    for i, level in enumerate(options.levels):
        distress = panel.distress_points(source, level, sample)
        covar, coes = (column[:, 0] for column in tails(with_source_at(distress), [level]))
        values = {
            "date": panel.dates[periods],
            "covar": covar,
            "delta_covar": covar - calm[:, i],
            "fitted_quantile": fitted[:, i],
            "is_extrapolated": (distress[periods] < seen.min()) | (distress[periods] > seen.max()),
        }
        if fit.is_full:
            values |= {"coes": coes, "delta_coes": coes - calm_shortfall[:, i]}
        yield {"level": level, **_known(values, "delta_covar")}


def _voters(forest: Forest, fit: Fit, periods: Ints) -> Flags | None:
    """A `full` row is read only from the trees that did not see it."""
    return forest.is_out_of_bag[np.searchsorted(fit.training, periods)] if fit.is_full else None


def _seed(panel: Panel, options: Options, fit: Fit, *entities: int) -> int:
    trained_to = "full" if fit.is_full else str(panel.dates[fit.training[-1]])
    return seed_for(options.seed, "qrf", *(panel.ids[i] for i in entities), trained_to)


def _known(values: Rows, column: str) -> Rows:
    keep = np.isfinite(values[column])
    return {name: array[keep] for name, array in values.items()}


def _pairs(panel: Panel, options: Options) -> list[tuple[int, int]]:
    return panel.dated_pairs(options.qrf.pairwise_limit)


VAR = Job(each_entity, entity_var, measure="qrf", uses_states=True, holds_gil=True)
COVAR = Job(_pairs, pair_covar, measure="qrf", uses_states=True, holds_gil=True)
