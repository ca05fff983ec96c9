"""Kritzman and Li's (2010) turbulence: how unusual a period's returns are, taken together."""

import numpy as np

from tailhouse_models.core.arrays import Flags, Floats
from tailhouse_models.core.jobs import Job, Planned, Task
from tailhouse_models.core.moments import centred
from tailhouse_models.core.notes import Results
from tailhouse_models.core.options import Options
from tailhouse_models.core.panel import Panel

FEWEST_RETURNS = 3  # two leave nothing to shrink by


def ledoit_wolf(rest: Floats) -> Floats:
    """The covariance of centred rows, shrunk to a multiple of I. scikit-learn's checks take
    ten times as long as this, on every date.
    """
    series, periods = rest.shape
    covariance = rest @ rest.T / periods
    target = np.trace(covariance) / series * np.eye(series)
    noise = (((rest**2).sum(axis=0) ** 2).mean() - (covariance**2).sum()) / periods
    distance = ((covariance - target) ** 2).sum()
    shrinkage = min(noise / distance, 1) if distance else 0
    return np.asarray(shrinkage * target + (1 - shrinkage) * covariance)


def turbulence(window: Floats, returns: Floats) -> float:
    """(r − μ)′Σ⁻¹(r − μ) ÷ the number of firms. NaN without two that can be used."""
    rest, means, is_usable = centred(window)
    if len(own := np.flatnonzero(is_usable & np.isfinite(returns))) < 2:
        return np.nan
    surprise = (returns - means)[own]
    try:
        return float(surprise @ np.linalg.solve(ledoit_wolf(rest[own]), surprise) / len(own))
    except np.linalg.LinAlgError:
        return np.nan


def plan(panel: Panel, options: Options) -> Planned[Flags]:
    firms = np.array(panel.institutions, int)
    for block in panel.blocks() if options.window >= FEWEST_RETURNS else ():
        dates = slice(max(block.start, options.window + 1), min(block.stop, len(panel.dates) - 1))
        is_chosen = panel.is_alive[firms, dates] & (
            panel.size_rank[firms, dates] <= options.stress.size
        )
        if (is_used := is_chosen.any(axis=1)).any():
            periods = slice(dates.start - options.window, dates.stop)
            yield Task(firms[is_used].tolist(), periods, is_chosen[is_used])


def fit(part: Panel, options: Options, is_chosen: Flags) -> Results:
    window = options.window
    values = [
        turbulence(part.returns[own, t : t + window], part.returns[own, t + window])
        for t, own in enumerate(is_chosen.T)
    ]
    return [{"date": part.dates[window:], "value": np.array(values)}]


FITS = Job(plan, fit, ("window",))
