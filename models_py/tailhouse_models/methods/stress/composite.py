"""The composite indicator of systemic stress (Holló, Kremer and Lo Duca, 2012), in real time."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import pandas as pd

from tailhouse_models.core.arrays import Floats, Rows
from tailhouse_models.core.moments import PERIODS_A_YEAR
from tailhouse_models.core.options import Options
from tailhouse_models.core.panel import Panel

WEEKLY_DECAY = 0.93
YEARS_OF_A_HIGH = 2
FEWEST_RETURNS = 4  # behind a volatility, which otherwise takes a month's

Segments = Mapping[str, Sequence[Floats]]  # each one's indicators, which rise with stress


def composite(segments: Segments, weights: Floats, decay: float, warm_up: int) -> Rows:
    """(w∘s)′C(w∘s), with s the segments' mean ranks. Each period sees only itself and the past.

    A segment counts once it has had `warm_up` values, and the others share its weight until then.
    """
    ranks = np.array([_mean_rank(indicators) for indicators in segments.values()])
    is_known = np.isfinite(ranks)
    distances = np.where(is_known, ranks - 0.5, 0)
    products = _smoothed(distances[:, None] * distances[None], decay)
    sizes = np.sqrt(np.einsum("iit->it", products))
    with np.errstate(invalid="ignore"):
        correlations = np.nan_to_num(products / (sizes[:, None] * sizes[None]))
        shares = weights[:, None] * (is_known & (is_known.cumsum(axis=1) > warm_up))
        shares = shares / shares.sum(axis=0)
    correlations[np.diag_indices(len(ranks))] = 1
    parts = shares * np.nan_to_num(ranks)
    contributions = parts * np.einsum("ijt,jt->it", correlations, parts)
    return {"stress": ranks, "weight": shares, "contribution": contributions}


def _smoothed(values: Floats, decay: float) -> Floats:
    """Exponentially, along the last axis, from 0. scipy.signal is slow to import."""
    series = np.pad(values.reshape(-1, values.shape[-1]), [(0, 0), (1, 0)])
    means = pd.DataFrame(series.T).ewm(alpha=1 - decay, adjust=False).mean()
    return np.asarray(means.to_numpy()[1:].T.reshape(values.shape))


def _mean_rank(indicators: Sequence[Floats]) -> Floats:
    table = pd.DataFrame(np.transpose(indicators))
    return np.asarray(table.expanding().rank(pct=True).mean(axis=1))


def own_segments(panel: Panel, options: Options) -> Segments:
    """For a study that names none."""
    year, firms = PERIODS_A_YEAR[options.frequency], list(panel.institutions)
    returns, month = pd.DataFrame(panel.returns.T), max(year // 12, FEWEST_RETURNS)
    volatility = returns.rolling(month, month - month // 10).std().where(panel.is_alive.T)
    growth = returns if options.return_type == "log" else np.log1p(returns.clip(-0.999999))
    values = growth.fillna(0).cumsum().where(panel.is_alive.T)
    # Rounded, so that a return to the same high is a tie.
    falls = -np.expm1(values - values.rolling(YEARS_OF_A_HIGH * year, 1).max()).round(12)
    groups = {"system": [] if panel.system is None else [panel.system], "institutions": firms}
    segments = {
        name: [figure[own].mean(axis=1).to_numpy() for figure in (volatility, falls)]
        for name, own in groups.items()
    }
    segments["credit"] = [pd.DataFrame(panel.figures["spread"][firms].T).mean(axis=1).to_numpy()]
    return {name: own for name, own in segments.items() if np.isfinite(own).any()}


def segment_rows(
    panel: Panel, options: Options, named: Segments, weights: Mapping[str, float]
) -> Iterator[Rows]:
    if len(panel.dates) < 2 or not (segments := named or own_segments(panel, options)):
        return
    year = PERIODS_A_YEAR[options.frequency]
    shares = np.array([weights.get(name, 1.0) for name in segments])
    warm_up = round(options.stress.warm_up_years * year)
    figures = composite(segments, shares, WEEKLY_DECAY ** (52 / year), warm_up)
    for row, name in enumerate(segments):
        dates = np.flatnonzero(figures["weight"][row, :-1] > 0)
        key = {"method": "ciss" if named else "composite", "segment": name}
        yield key | {"date": panel.dates[dates]} | {k: v[row, dates] for k, v in figures.items()}
