"""What a warehouse's forests would cost in a plain loop over `quantile-forest`."""

import time
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from quantile_forest import RandomForestQuantileRegressor

import tailhouse
from tailhouse.dbt.fitting import read_panel, read_settings
from tailhouse_models.core.arrays import Floats
from tailhouse_models.core.options import Options
from tailhouse_models.core.panel import MEDIAN, SOURCE, TARGET, Panel
from tailhouse_models.methods.qrf import dated
from tailhouse_models.methods.qrf.schedule import Fit
from tailhouse_models.solvers.forest import FEATURE_SHARE, covar_leaf, static_leaf, var_leaf

TIMED = 20  # forests of each kind, evenly spaced


@dataclass(frozen=True)
class Work:
    """One forest, and the points at which it is read."""

    model: str
    x: Floats
    y: Floats
    fit: Fit
    leaf: int
    levels: tuple[float, ...]
    readings: int = 1

    def seconds(self, trees: int) -> float:
        """Quantiles only: the loop is spared the shortfalls and the out-of-bag losses."""
        start = time.perf_counter()
        forest = RandomForestQuantileRegressor(
            trees,
            min_samples_leaf=self.leaf,
            max_samples_leaf=None,
            max_features=FEATURE_SHARE,
            random_state=0,
        ).fit(self.x[self.fit.training], self.y[self.fit.training])
        for periods in self.fit.serves.values():
            rows = np.searchsorted(self.fit.training, periods) if self.fit.is_full else None
            points = np.nan_to_num(self.x[periods])
            for _ in range(self.readings):
                forest.predict(points, list(self.levels), oob_score=self.fit.is_full, indices=rows)
        return time.perf_counter() - start


def every_forest(panel: Panel, options: Options) -> Iterator[Work]:
    levels = options.levels
    work = dated.VAR.on(panel, options)
    for part, _, fit in map(work.arguments_of, work.tasks):
        x, [y] = part.states, part.returns
        yield Work("int_var_qrf", x, y, fit, var_leaf(levels), (*levels, MEDIAN))
    work = dated.COVAR.on(panel, options)
    for part, _, fit in map(work.arguments_of, work.tasks):
        x, y = np.column_stack([part.states, part.returns[SOURCE]]), part.returns[TARGET]
        leaf = covar_leaf(levels, len(fit.training))
        # Read at each level's VaR, at the median, and at the realised return.
        yield Work("int_covar_qrf", x, y, fit, leaf, levels, readings=len(levels) + 2)
    for pair in panel.static_pairs(options.pairwise_limit):
        x, y = panel.common_returns(*pair)
        fit = Fit(np.arange(len(y)), {"static": np.arange(2)})
        for level in levels:
            leaf = static_leaf(level, len(y))
            yield Work("int_covar_static_qrf", x[:, None], y, fit, leaf, (level,))


def plain_loop(warehouse: Path) -> Counter[str]:
    """Each model's seconds, scaled up from a sample of its forests."""
    with tailhouse.connect(warehouse) as connection:
        settings = read_settings(connection.table("main_staging.stg_settings"))
        panel = read_panel(connection.table("main_intermediate.int_panel"), settings)
    kinds: dict[tuple[str, str, tuple[float, ...]], list[Work]] = {}
    for work in every_forest(panel, Options.of(settings.model_dump())):
        kinds.setdefault((work.model, next(iter(work.fit.serves)), work.levels), []).append(work)
    seconds: Counter[str] = Counter()
    for (model, sample, _), works in kinds.items():
        timed = works[:: max(1, len(works) // TIMED)]
        total = round(len(works) * np.mean([work.seconds(settings.qrf.trees) for work in timed]))
        print(f"  {model:<22}{sample:<9}{len(works):>6,} forests {total:6} s")
        seconds[model] += total
    return seconds
