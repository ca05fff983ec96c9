"""The dated forests of a warehouse, fitted and read by the kernel and by `quantile-forest`."""

import sys
import time
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path

import numpy as np
from quantile_forest import RandomForestQuantileRegressor

import tailhouse
from harness import verdict
from tailhouse.fitting.jobs import read_panel, read_settings, with_distress
from tailhouse_models.core.options import Options
from tailhouse_models.core.panel import MEDIAN, SOURCE, Panel
from tailhouse_models.methods.qrf import dated
from tailhouse_models.methods.qrf.schedule import Fit
from tailhouse_models.solvers.forest import FEATURE_SHARE, covar_leaf, var_leaf

TIMED = 20  # forests of each kind, evenly spaced
FLOOR, GOAL = 12, 30


def by_plain_library(part: Panel, options: Options, fit: Fit) -> None:
    """Quantiles only: the library is spared the shortfalls, and the making of rows."""
    x, levels, is_pair = part.states, list(options.levels), len(part.ids) == 2
    leaf = covar_leaf(levels, len(fit.training)) if is_pair else var_leaf(levels)
    readings = [(x, [*levels, MEDIAN])]
    if is_pair:
        x = np.column_stack([x, part.returns[SOURCE]])
    forest = RandomForestQuantileRegressor(
        options.qrf.trees,
        min_samples_leaf=leaf,
        max_samples_leaf=None,
        max_features=FEATURE_SHARE,
        random_state=0,
    ).fit(x[fit.training], part.returns[-1, fit.training])
    for sample, periods in fit.serves.items():
        if is_pair:
            held = {q: part.distress_points(SOURCE, q, sample) for q in (*levels, MEDIAN)}
            at = {q: np.column_stack([part.states, points]) for q, points in held.items()}
            readings = [(x, levels), (at[MEDIAN], levels), *((at[q], [q]) for q in levels)]
        rows = np.searchsorted(fit.training, periods) if fit.is_full else None
        for points, wanted in readings:
            known = np.nan_to_num(points[periods])
            forest.predict(known, wanted, oob_score=fit.is_full, indices=rows)


def main() -> None:
    with tailhouse.connect(Path(sys.argv[1])) as connection:
        settings = read_settings(connection.table("main_staging.stg_settings"))
        panel = read_panel(connection.table("main_intermediate.int_panel"), settings)
        points = connection.table("main_intermediate.int_distress_points")
        panel = with_distress(panel, points.filter("method = 'qrf'"))
    totals = np.zeros(2)
    for name, job in {"VaR": dated.VAR, "CoVaR": dated.COVAR}.items():
        work, kinds = job.on(panel, Options.of(settings.model_dump())), defaultdict(list)
        work.fit(*work.arguments_of(work.tasks[0]))  # to load the kernel
        for task in work.tasks:
            kinds["full" if task.plan.is_full else "window"].append(task)
        for kind, tasks in kinds.items():
            timed, seconds = tasks[:: max(1, len(tasks) // TIMED)], np.zeros(2)
            sides: list[Callable[..., object]] = [work.fit, by_plain_library]
            for side, fit in enumerate(sides):
                start = time.process_time()
                for task in timed:
                    fit(*work.arguments_of(task))
                seconds[side] = (time.process_time() - start) / len(timed)
            totals += len(tasks) * seconds
            ours, theirs = 1000 * seconds
            print(f"{len(tasks):>6,} {kind} {name} forests: {ours:.1f} ms against {theirs:.0f} ms")
    ratio = totals[1] / totals[0]
    sys.exit(
        not verdict(f"{ratio:.0f}× in all, for {FLOOR}× (the goal is {GOAL}×)", ratio >= FLOOR)
    )


if __name__ == "__main__":
    main()
