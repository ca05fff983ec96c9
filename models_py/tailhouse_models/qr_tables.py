"""The coefficient tables of the whole-sample quantile regressions."""

from typing import NamedTuple

import numpy as np

from tailhouse_models.arrays import Rows
from tailhouse_models.jobs import Job
from tailhouse_models.options import Options
from tailhouse_models.panel import Panel, complete_rows
from tailhouse_models.qr_dated import MEDIAN
from tailhouse_models.qr_fits import has_enough_dates
from tailhouse_models.qr_inference import summarise

LEVEL_GRID = np.round(np.arange(1, 20) * 0.05, 2)


class Equation(NamedTuple):
    fit: str
    source: int | None  # None in a VaR equation
    target: int


def equations(panel: Panel, options: Options) -> list[Equation]:
    found = [Equation("static", *pair) for pair in panel.static_pairs(options.pairwise_limit)]
    if "full" in options.samples:
        found += [Equation("dated", None, entity) for entity in range(len(panel.ids))]
        found += [Equation("dated", *pair) for pair in panel.dated_pairs(options.pairwise_limit)]
    return found


def coefficient_table(panel: Panel, options: Options, equation: Equation) -> list[Rows]:
    fit, source, target = equation
    terms = dict(zip(panel.state_names, panel.states.T, strict=True)) if fit == "dated" else {}
    if source is not None:
        terms["source"] = panel.returns[source]
    y = panel.returns[target]
    x = np.reshape([*terms.values()], (len(terms), len(y))).T
    rows = complete_rows(x, y)
    if not has_enough_dates(len(rows), len(terms)):
        return []

    other_levels = LEVEL_GRID if fit == "static" else [MEDIAN] if source is None else []
    levels = np.union1d(options.levels, other_levels)
    summary = summarise(x[rows], y[rows], levels)
    return [
        {
            "source_id": None if source is None else panel.ids[source],
            "target_id": panel.ids[target],
            "fit": fit,
            "level": np.repeat(levels, len(terms) + 1),
            "term": np.tile(["intercept", *terms], len(levels)),
            "estimate": summary.estimate.ravel(),
            "std_error": summary.std_error.ravel(),
            "pseudo_r2": np.repeat(summary.pseudo_r2, len(terms) + 1),
            "residual_df": summary.residual_df,
            "n": len(rows),
        }
    ]


COEFFICIENTS = Job(equations, coefficient_table, measure="qr")
