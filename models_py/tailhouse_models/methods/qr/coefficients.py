"""The coefficient tables of the whole-sample quantile regressions."""

import numpy as np

from tailhouse_models.core.jobs import Job, Task
from tailhouse_models.core.notes import Results, note
from tailhouse_models.core.options import Options
from tailhouse_models.core.panel import MEDIAN, Panel, complete_rows
from tailhouse_models.core.windows import has_enough_dates
from tailhouse_models.solvers.inference import summarise

LEVEL_GRID = np.round(np.arange(1, 20) * 0.05, 2)


def equations(panel: Panel, options: Options) -> list[Task[str]]:
    """Each is `static` or `dated`, of a (source, target), or of a lone entity's VaR."""
    limit, whole = options.pairwise_limit, panel.whole
    found = [Task(pair, whole, "static") for pair in panel.static_pairs(limit)]
    if "full" in options.samples:
        found += [Task([entity], whole, "dated") for entity in range(len(panel.ids))]
        found += [
            Task(pair, whole, "dated")
            for pair in panel.dated_pairs(limit)
            if panel.pair_dates(*pair, limit)[whole].any()
        ]
    return found


def coefficient_table(part: Panel, options: Options, fit: str) -> Results:
    has_source = len(part.ids) == 2
    terms = dict(zip(part.state_names, part.states.T, strict=True)) if fit == "dated" else {}
    if has_source:
        terms["source"] = part.returns[0]
    y = part.returns[-1]
    x = np.reshape([*terms.values()], (len(terms), len(y))).T
    rows = complete_rows(x, y)
    if not has_enough_dates(len(rows), len(terms)):
        return []

    other_levels = LEVEL_GRID if fit == "static" else [] if has_source else [MEDIAN]
    levels = np.union1d(options.levels, other_levels)
    summary = summarise(x[rows], y[rows], levels)
    table = {
        "source_id": part.ids[0] if has_source else None,
        "target_id": part.ids[-1],
        "fit": fit,
        "level": np.repeat(levels, len(terms) + 1),
        "term": np.tile(["intercept", *terms], len(levels)),
        "estimate": summary.estimate.ravel(),
        "std_error": summary.std_error.ravel(),
        "pseudo_r2": np.repeat(summary.pseudo_r2, len(terms) + 1),
        "residual_df": summary.residual_df,
        "n": len(rows),
    }
    if np.isfinite(summary.std_error).all():
        return [table]
    return [table, note("no_standard_error", entity_id=part.ids[-1])]


COEFFICIENTS = Job(equations, coefficient_table, ("levels",), uses_states=True)
