"""Static CoVaR: a quantile forest of the target on the source, over their common dates."""

from typing import NamedTuple

import numpy as np

from tailhouse_models.core.arrays import Floats, Rows
from tailhouse_models.core.jobs import Job, Planned
from tailhouse_models.core.notes import Results, note
from tailhouse_models.core.options import Options
from tailhouse_models.core.panel import MEDIAN, SOURCE, TARGET, Panel
from tailhouse_models.core.schedules import each_static_pair
from tailhouse_models.core.seeds import seed_for
from tailhouse_models.core.windows import has_enough_dates
from tailhouse_models.methods.qrf.schedule import is_by_library
from tailhouse_models.solvers.forest import Forest, grow, static_leaf
from tailhouse_models.solvers.forest_quantiles import NO_LEAF
from tailhouse_models.solvers.quantile_regression import tick_loss

LOSS_CURVE_POINTS = 8


class Plan(NamedTuple):
    level: float
    has_losses: bool


def static_covar(part: Panel, options: Options, plan: Plan) -> Results:
    """The level's own forest, read at the source's empirical VaR and at its median."""
    (source, target), level = part.common_returns(SOURCE, TARGET), plan.level
    ids = part.pair_key(SOURCE, TARGET)
    key = {**ids, "level": level, "method": "qrf", "n": len(source)}
    if not has_enough_dates(len(source), regressors=1):
        return [key, note("static_too_short", entity_id=part.shortest_lived)]
    x, seed = source[:, None], seed_for(options.seed, "qrf", *ids.values(), "static", level)
    source_level = options.source_level_of(level)
    leaf = static_leaf(source_level, len(source))
    forest = grow(x, target, options.qrf.trees, leaf, seed, options.qrf.engine)
    points = np.quantile(source, [source_level, MEDIAN])
    (covar, calm), (coes, calm_coes) = np.squeeze(forest.tails(points[:, None], [level]))
    values = {
        "source_var": points[0],
        "target_var": np.quantile(target, level),
        "covar": covar,
        "delta_covar": covar - calm,
        "coes": coes,
        "delta_coes": coes - calm_coes,
        "is_extrapolated": False,  # an empirical quantile lies within its sample
        "oob_losses": out_of_bag_losses(forest, x, target, level) if plan.has_losses else None,
    }
    return [key | values]


def out_of_bag_losses(forest: Forest, x: Floats, y: Floats, level: float) -> list[Rows]:
    """The mean tick loss of the first so many trees, on the rows that one of them left out."""
    trees = len(forest.is_out_of_bag)
    order = np.argsort(x[:, 0])  # neighbours have like quantiles, and are read faster
    x, y, voters, losses = x[order], y[order], forest.is_out_of_bag.take(order, axis=1), []
    leaves = np.where(voters, forest.trees.leaves_of(x), NO_LEAF)
    for count in np.unique(np.geomspace(1, trees, LOSS_CURVE_POINTS).round().astype(int)):
        errors = y - forest.leaves.quantiles(leaves[:count], [level])[:, 0]
        errors = errors[np.isfinite(errors)]
        if len(errors):
            losses.append({"trees": count, "tick_loss": tick_loss(errors, level).mean()})
    return losses


def _pairs(panel: Panel, options: Options) -> Planned[Plan]:
    def plans(pair: tuple[int, int]) -> list[Plan]:
        # The losses cost as much as the forest, so only the smaller set of pairs has them.
        has_losses = panel.system in pair or all(
            panel.is_last_among_largest(entity, options.qrf.pairwise_limit) for entity in pair
        )
        return [Plan(level, has_losses) for level in options.levels]

    return each_static_pair(panel, options, plans)


COVAR = Job(
    _pairs,
    static_covar,
    ("source_level", "seed", "qrf.trees", "qrf.engine"),
    holds_gil=is_by_library,
)
