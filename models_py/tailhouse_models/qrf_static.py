"""Static CoVaR: one quantile forest of the target on the source, over their common dates."""

import numpy as np

from tailhouse_models.arrays import Floats, Rows
from tailhouse_models.forest import Forest, covar_leaf, grow
from tailhouse_models.jobs import Job
from tailhouse_models.options import Options
from tailhouse_models.panel import Panel
from tailhouse_models.qr_fits import has_enough_dates
from tailhouse_models.seeds import seed_for

LOSS_CURVE_POINTS = 8


def static_covar(panel: Panel, options: Options, pair: tuple[int, int]) -> list[Rows]:
    """The forest's quantile at the source's empirical VaR, and at its median."""
    source, target = panel.common_returns(*pair)
    levels, ids = options.levels, panel.pair_key(*pair)
    key = {**ids, "method": "qrf", "n": len(source)}
    if not has_enough_dates(len(source), regressors=1):
        return [{**key, "level": np.array(levels)}]
    seed = seed_for(options.seed, "qrf", *ids.values(), "static")
    forest = grow(source[:, None], target, options.qrf.trees, covar_leaf(levels, len(source)), seed)
    points = np.quantile(source, [*levels, 0.5])
    quantiles, shortfalls = forest.tails(points[:, None], levels)

    # The curve costs more than the forest, so it is kept for the pairs that have dated rows.
    has_curve = panel.system in pair or all(
        panel.size_rank[entity, -2] <= options.qrf.pairwise_limit for entity in pair
    )
    curve = out_of_bag_losses(forest, source[:, None], target, levels) if has_curve else {}
    return [
        {
            **key,
            "level": level,
            "source_var": points[i],
            "target_var": np.quantile(target, level),
            "covar": quantiles[i, i],
            "delta_covar": quantiles[i, i] - quantiles[-1, i],
            "coes": shortfalls[i, i],
            "delta_coes": shortfalls[i, i] - shortfalls[-1, i],
            "is_extrapolated": False,  # an empirical quantile lies within its sample
            "oob_losses": [{"trees": n, "tick_loss": loss[i]} for n, loss in curve.items()],
        }
        for i, level in enumerate(levels)
    ]


def out_of_bag_losses(
    forest: Forest, x: Floats, y: Floats, levels: tuple[float, ...]
) -> dict[int, Floats]:
    """Each level's mean tick loss with the first so many trees, on rows that one of them missed."""
    trees = forest.is_out_of_bag.shape[1]
    losses = {}
    for count in np.unique(np.geomspace(1, trees, LOSS_CURVE_POINTS).round().astype(int)):
        voters = forest.is_out_of_bag & (np.arange(trees) < count)
        errors = (y[:, None] - forest.quantiles(x, levels, voters))[voters.any(axis=1)]
        if len(errors):
            losses[int(count)] = (errors * (np.array(levels) - (errors < 0))).mean(axis=0)
    return losses


def _pairs(panel: Panel, options: Options) -> list[tuple[int, int]]:
    return panel.static_pairs(options.pairwise_limit)


COVAR = Job(_pairs, static_covar, measure="qrf", holds_gil=True)
