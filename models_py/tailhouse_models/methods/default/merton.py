"""Merton's (1974) distance to default, over one year, of each firm and of all taken as one."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize.elementwise import find_root
from scipy.special import log_ndtr, ndtr

from tailhouse_models.core.arrays import Floats, Rows
from tailhouse_models.core.jobs import Job, Planned, Task
from tailhouse_models.core.moments import PERIODS_A_YEAR, centred
from tailhouse_models.core.notes import Results, note
from tailhouse_models.core.options import Options
from tailhouse_models.core.panel import Panel


def merton(cap: Floats, volatility: Floats, debt: Floats, rate: float) -> Rows:
    """Solves cap = V·Φ(d₁) − D·e^(−r)·Φ(d₂) and volatility·cap = Φ(d₁)·σ·V.

    Given d₂, they give σ and V outright. That leaves one equation, in which d₂ is bracketed.
    """
    discounted = debt * np.exp(-rate)
    cushion = cap / discounted

    def sigma_at(distance: Floats, cushion: Floats, volatility: Floats) -> Floats:
        return np.asarray(volatility * cushion / (cushion + ndtr(distance)))

    def gap(distance: Floats, cushion: Floats, volatility: Floats) -> Floats:
        sigma = sigma_at(distance, cushion, volatility)
        log_cover = np.log(cushion + ndtr(distance)) - log_ndtr(distance + sigma)
        return np.asarray(log_cover - sigma * (distance + sigma / 2))

    riskless = np.log1p(cushion) * (1 + cushion) / (volatility * cushion)
    found = find_root(gap, (-volatility - 40, 2 * riskless + 10), args=(cushion, volatility))
    distance = np.where(found.success, found.x, np.nan)
    sigma = sigma_at(distance, cushion, volatility)
    return {
        "distance_to_default": distance,
        "default_probability": ndtr(-distance),
        "asset_value": discounted * np.exp(sigma * (distance + sigma / 2)),
        "asset_volatility": sigma,
    }


@dataclass(frozen=True)
class Sizes:
    """(N, dates), for the last dates of the part. NaN where a firm is not to be fitted."""

    caps: Floats
    debts: Floats


def plan(panel: Panel, options: Options) -> Planned[Sizes]:
    if panel.market_caps is None or not panel.institutions:
        return
    firms, debts = np.array(panel.institutions), panel.figures["debt"]
    is_sized = (panel.is_alive & (panel.market_caps > 0) & (debts > 0))[firms]
    if not is_sized.any():
        return
    for firm in firms[~is_sized.any(axis=1)]:
        yield note("no_merton_input", entity_id=panel.ids[firm])
    if len(panel.dates) - 1 <= options.window:
        yield note("no_merton_window")
    for block in panel.blocks():
        dates = slice(max(block.start, options.window), min(block.stop, len(panel.dates) - 1))
        if (is_used := is_sized[:, dates].any(axis=1)).any():
            own = firms[is_used]
            caps = np.where(is_sized[is_used, dates], panel.market_caps[own, dates], np.nan)
            periods = slice(dates.start - options.window + 1, dates.stop)
            yield Task(own.tolist(), periods, Sizes(caps, debts[own, dates]))


def fit(part: Panel, options: Options, sizes: Sizes) -> Results:
    """The last series is the portfolio, at each date's own weights. It has no id."""
    caps, volatilities, debts = np.full((3, len(part.ids) + 1, sizes.caps.shape[1]), np.nan)
    for date, (cap, debt) in enumerate(zip(sizes.caps.T, sizes.debts.T, strict=True)):
        window = part.returns[:, date : date + options.window]
        rest, _, is_usable = centred(window)
        if len(own := np.flatnonzero(is_usable & (cap > 0))):
            counts = np.isfinite(window[own]).sum(axis=1)
            scaled = rest[own] / np.sqrt(counts - 1)[:, None]
            portfolio = cap[own] @ scaled / cap[own].sum()
            today = np.append(own, len(part.ids)), date
            volatilities[today] = np.linalg.norm(np.vstack([scaled, portfolio]), axis=1)
            caps[today], debts[today] = (np.append(x[own], x[own].sum()) for x in (cap, debt))

    series, dates = cells = np.nonzero(volatilities > 0)
    yearly = volatilities[cells] * np.sqrt(PERIODS_A_YEAR[options.frequency])
    rows = {
        "entity_id": np.array([*part.ids, None], object)[series],
        "date": part.dates[dates + options.window - 1],
        **merton(caps[cells], yearly, debts[cells], options.default.rate),
    }
    return [rows | {"market_cap": caps[cells], "volatility": yearly, "debt": debts[cells]}]


FITS = Job(plan, fit, ("window", "frequency", "default.rate"))
