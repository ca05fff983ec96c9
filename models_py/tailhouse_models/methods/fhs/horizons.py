"""VaR, ES and ΔCoVaR over several periods, from each series' GARCH run forward on past dates."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tailhouse_models.core.arrays import Floats, Ints, Rows
from tailhouse_models.core.jobs import Job, Task
from tailhouse_models.core.notes import Results
from tailhouse_models.core.options import Options
from tailhouse_models.core.panel import Panel
from tailhouse_models.core.refits import FEWEST_RETURNS, LONGEST_TRAINING
from tailhouse_models.core.seeds import generator_for
from tailhouse_models.solvers.garch import Filtered, FitError, filtered
from tailhouse_models.solvers.mixtures import quantile

PATHS = 20_000  # A CoVaR at 5% then rests on 50 of them.
SERIES_AT_ONCE = 25


def horizon_tails(part: Panel, options: Options, _: None) -> Results:
    """As known at the part's last close. The system comes first."""
    series: dict[int, Filtered] = {}
    for i, returns in enumerate(part.returns):
        try:
            series[i] = filtered(returns, len(returns))
        except FitError:
            if i == 0:
                return []  # Its one-period VaR says why.
    # Firms that have the same dates are simulated together, and so with the same system.
    alike = defaultdict(list)
    for i in series:
        alike[np.isfinite(part.returns[i] + part.returns[0]).tobytes()].append(i)
    rows: list[Rows] = []
    for dates, members in alike.items():
        for first in range(0, len(members), SERIES_AT_ONCE):
            own = members[first : first + SERIES_AT_ONCE]
            chosen = [series[i] for i in dict.fromkeys([0, *own])]
            generator = generator_for(options.seed, "horizons", str(part.dates[-1]))
            shared = np.flatnonzero(np.frombuffer(dates, bool))
            draws = generator.choice(shared, (max(options.horizons), PATHS))
            for horizon, sums in _summed_paths(chosen, draws, options):
                for i, paths in zip(own, sums[-len(own) :], strict=True):
                    key = {
                        "entity_id": part.ids[i],
                        "date": part.dates[-1].item(),
                        "horizon": horizon,
                    }
                    system = None if i == 0 else sums[0]
                    rows += [
                        key | row for row in _tails(series[i], paths, system, horizon, options)
                    ]
    return [*rows]


def _summed_paths(
    series: list[Filtered], draws: Ints, options: Options
) -> Iterator[tuple[int, NDArray[Any]]]:
    """Each horizon's (series, paths) returns. `draws` is (periods, paths), of past dates."""
    residuals = np.array([own.residuals for own in series], np.float32)
    mu, omega, alpha, gamma, beta = (
        np.array([[getattr(own.garch, name)] for own in series], np.float32)
        for name in ("mu", "omega", "alpha", "gamma", "beta")
    )
    variances = np.array([[own.volatility[-1] ** 2] for own in series], np.float32)
    sums = np.zeros((len(series), draws.shape[1]), np.float32)
    for period, dates in enumerate(draws, 1):
        shocks = np.sqrt(variances) * residuals.take(dates, axis=1)
        if options.return_type == "log":
            sums += mu + shocks
        else:
            sums = (1 + sums) * np.maximum(1 + mu + shocks, 0) - 1
        variances = omega + (alpha + gamma * (shocks < 0)) * shocks**2 + beta * variances
        if period in options.horizons:
            yield period, sums


def _tails(
    series: Filtered, paths: Floats, system: Floats | None, horizon: int, options: Options
) -> Iterator[Rows]:
    ordered = np.sort(paths)
    for level in options.levels:
        var = quantile(ordered, level)
        one_period = series.garch.mu + series.volatility[-1] * quantile(series.ordered, level)
        row = {"level": level, "var": var, "es": float(ordered[ordered <= var].mean())}
        row["root_of_time_var"] = float(one_period * np.sqrt(horizon))
        if system is not None:
            source_level = options.source_level_of(level, "at_or_below")
            for name, (x, y) in {
                "contribution": (paths, system),
                "exposure": (system, paths),
            }.items():
                distressed = _quantile_of(y[x <= _quantile_of(x, source_level)], level)
                calm = _quantile_of(y[np.abs(x - x.mean()) <= x.std()], level)
                row |= {f"{name}_covar": distressed, name: distressed - calm}
        yield row


def _quantile_of(values: Floats, level: float) -> float:
    return quantile(np.sort(values), level)


def _month_ends(panel: Panel, options: Options) -> Iterator[Task[None]]:
    if panel.system is None or not options.horizons:
        return
    fewest, is_known = max(options.window, FEWEST_RETURNS), np.isfinite(panel.returns)
    for end in panel.month_ends().tolist():
        span = slice(max(0, end + 1 - max(LONGEST_TRAINING, fewest)), end + 1)
        shared = (is_known[:, span] & is_known[panel.system, span]).sum(axis=1)
        is_ready = panel.is_alive[:, end] & (shared >= fewest)
        if is_ready[panel.system]:
            yield Task([panel.system, *(i for i in panel.institutions if is_ready[i])], span, None)


SETTINGS = ("levels", "source_level", "seed", "horizons", "return_type")
TAILS = Job(_month_ends, horizon_tails, SETTINGS)
