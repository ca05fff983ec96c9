"""Static CoVaR: one quantile regression of the target on the source, over their common dates."""

import numpy as np

from tailhouse_models.core.jobs import Job, Planned
from tailhouse_models.core.notes import Results, note
from tailhouse_models.core.options import Options
from tailhouse_models.core.panel import SOURCE, TARGET, Panel
from tailhouse_models.core.schedules import each_static_pair
from tailhouse_models.core.windows import has_enough_dates
from tailhouse_models.solvers.regressions import fit_with_shortfall


def static_covar(part: Panel, options: Options, plan: None) -> Results:
    """CoVaR = α + β·VaR_q and ΔCoVaR = β(VaR_q − VaR_0.5), at the source's empirical quantiles."""
    source, target = part.common_returns(SOURCE, TARGET)
    levels = np.array(options.levels)
    key = {**part.pair_key(SOURCE, TARGET), "level": levels, "method": "qr", "n": len(source)}
    if not has_enough_dates(len(source), regressors=1):
        return [key, note("static_too_short", entity_id=part.shortest_lived)]
    quantile, shortfall = fit_with_shortfall(source[:, None], target, options.levels)
    distress = np.quantile(source, [options.source_level_of(level) for level in options.levels])
    median = np.median(source)
    values = {
        "source_var": distress,
        "target_var": np.quantile(target, levels),
        "covar": quantile[:, 0] + quantile[:, 1] * distress,
        "delta_covar": quantile[:, 1] * (distress - median),
        "coes": shortfall[:, 0] + shortfall[:, 1] * distress,
        "delta_coes": shortfall[:, 1] * (distress - median),
    }
    return [{**key, **values}]


def _pairs(panel: Panel, options: Options) -> Planned[None]:
    return each_static_pair(panel, options, lambda pair: [None])


COVAR = Job(_pairs, static_covar, ("levels", "source_level"))
