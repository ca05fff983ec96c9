"""`caviar` VaR of each entity, and `cocaviar` CoVaR of each institution with the system."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import product
from math import ceil

import numpy as np

from tailhouse_models.core.arrays import Floats, Rows, joined
from tailhouse_models.core.jobs import Job, Planned
from tailhouse_models.core.notes import Note, Results, note
from tailhouse_models.core.options import Options
from tailhouse_models.core.panel import MEDIAN, Panel
from tailhouse_models.core.refits import (
    Refit,
    Refits,
    alone,
    each_entity_refitted,
    each_pair_refitted,
    each_refit,
    states_of,
)
from tailhouse_models.solvers.caviar import quantile_path

LONGEST_TRAINING = 3000  # CoVaR learns only from the dates of distress
FEWEST_BREACHES = 4  # expected on those dates: one for each parameter
MOST_WRONG = 0.1  # the share of its training dates on which a fit's ΔCoVaR may have the wrong sign
ROUNDING = 1e-12  # a fit passes through some returns, which are then at their VaR


def var_path(returns: Floats, stop: int, level: float) -> Floats:
    return _remembered_path(returns.tobytes(), stop, level)


@lru_cache(maxsize=256)
def _remembered_path(packed: bytes, stop: int, level: float) -> Floats:
    """Every firm's task asks for the same ones of the system."""
    returns = np.frombuffer(packed)
    known = np.flatnonzero(np.isfinite(returns[:stop]))
    return quantile_path(returns[None], stop, returns, known, level)


def covar_path(pair: Floats, stop: int, source_level: float, level: float) -> Floats | None:
    """The second's quantile where the first is at or below its VaR; None if that is too seldom."""
    source, target = pair[:, :stop]
    is_below = source <= var_path(pair[0], stop, source_level)[:stop] + ROUNDING
    periods = np.flatnonzero(is_below & np.isfinite(target))
    if len(periods) * level < FEWEST_BREACHES - ROUNDING:
        return None
    return quantile_path(pair, stop, target, periods, level)


def entity_var(part: Panel, options: Options, refits: Refits) -> Results:
    rows = []
    for own, refit in each_refit(part, refits):
        for level in options.var_levels("at_or_below"):
            path = var_path(own.returns[0], refit.stop, level)
            for sample, periods in refit.serves.items():
                key = {"entity_id": own.ids[0], "method": "caviar", "sample": sample}
                figures = {"date": own.dates[periods], "var": path[states_of(periods, sample)]}
                rows.append({**key, "level": level, "is_valid": True, **figures})
    return joined(rows)


def pair_covar(part: Panel, options: Options, refits: Refits) -> Results:
    results = [
        result
        for own, refit in each_refit(part, refits)
        for ends, level in product(([0, 1], [1, 0]), options.levels)
        for result in _one_way(own, options, refit, ends, level)
    ]
    rows = [result for result in results if not isinstance(result, Note)]
    return [*joined(rows), *(result for result in results if isinstance(result, Note))]


def _one_way(
    part: Panel, options: Options, refit: Refit, ends: list[int], level: float
) -> Iterator[Rows | Note]:
    """CoVaR in distress and in calm are fitted apart, so nothing keeps the first the lower."""
    pair, about = part.returns[ends], {"entity_id": part.ids[0], "level": level}
    covar = covar_path(pair, refit.stop, options.source_level_of(level, "at_or_below"), level)
    calm = None if covar is None else covar_path(pair, refit.stop, MEDIAN, level)
    if covar is None or calm is None:
        yield note("seldom_in_distress", least=ceil(FEWEST_BREACHES / level), **about)
        return
    change = covar - calm
    is_sound = np.mean(change[: refit.stop] >= 0) <= MOST_WRONG
    for sample, periods in refit.serves.items():
        is_kept = is_sound & (change[states_of(periods, sample)] < 0)
        if len(lost := periods[~is_kept]):
            yield note("wrong_sign", date=part.dates[lost[0]], count=len(lost), **about)
        if is_kept.any():
            states = states_of(periods[is_kept], sample)
            key = {**part.pair_key(*ends), "method": "cocaviar", "sample": sample, "level": level}
            figures = {"covar": covar[states], "delta_covar": change[states]}
            yield {**key, "date": part.dates[periods[is_kept]], **figures}


def _entities(panel: Panel, options: Options) -> Planned[Refits]:
    groups = [alone(panel, i)._replace(longest=LONGEST_TRAINING) for i in range(len(panel.ids))]
    about = {"figures": "caviar VaR and cocaviar CoVaR", "family": "cocaviar"}
    return each_entity_refitted(panel, options, groups, options.cocaviar.refit_every, **about)


def _pairs(panel: Panel, options: Options) -> Planned[Refits]:
    step = options.cocaviar.refit_every
    return each_pair_refitted(panel, options, 0, step, "cocaviar", LONGEST_TRAINING)


VAR = Job(_entities, entity_var, ("levels", "source_level"), holds_gil=True)
COVAR = Job(_pairs, pair_covar, ("levels", "source_level"), holds_gil=True)
