"""LRMES by simulation (Brownlees and Engle, 2017), at each month's end and on the last date."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from tailhouse_models.core.arrays import Floats, Ints, Rows
from tailhouse_models.core.jobs import Job, Planned
from tailhouse_models.core.notes import Note, Results, note
from tailhouse_models.core.options import Options
from tailhouse_models.core.panel import Panel
from tailhouse_models.core.refits import Refit, Refits, each_refit, refit_tasks, together
from tailhouse_models.core.seeds import seed_for
from tailhouse_models.methods.srisk.pairs import shared_periods
from tailhouse_models.solvers.garch import Dcc, FitError, Garch, filtered, fit_dcc
from tailhouse_models.solvers.garch_likelihood import HIGHEST_CORRELATION

FEWEST_CRISES = 100
# With a failing firm's volatility, one path of a millionfold gain would otherwise make the mean.
MOST_GAIN = 1.0


class State(NamedTuple):
    """For the next period. The firm comes first, and then the system."""

    variances: Floats  # (2,)
    products: Floats  # (3,): DCC's Q, as the two squares and the cross product


def next_products(dcc: Dcc, products: Floats, firm: Floats, system: Floats) -> Floats:
    news = np.array([firm * firm - 1, system * system - 1, firm * system - dcc.long_run])
    usual = np.array([1, 1, dcc.long_run])[:, None]
    return np.asarray(usual + dcc.a * news + dcc.b * (products - usual))


def crisis_losses(
    margins: tuple[Garch, Garch], dcc: Dcc, state: State, shocks: Floats, fall: float, is_log: bool
) -> Floats:
    """The firm's simple loss on each path on which the system falls that far.

    `shocks` is (2, periods, paths): the firm's own part, which the system's does not explain.
    """
    market = _returns(margins[1], state.variances[1], shocks[1], is_log)
    own, common = shocks[:, :, market <= -fall]
    products, mixed = state.products[:, None], np.empty(own.shape)
    for period in range(len(own)):
        rho = products[2] / np.sqrt(products[0] * products[1])
        rho = np.clip(rho, -HIGHEST_CORRELATION, HIGHEST_CORRELATION)
        mixed[period] = rho * common[period] + np.sqrt(1 - rho**2) * own[period]
        products = next_products(dcc, products, mixed[period], common[period])
    return -np.fmin(_returns(margins[0], state.variances[0], mixed, is_log), MOST_GAIN)


@lru_cache(maxsize=64)
def _crises(
    garch: Garch,
    variance: float,
    packed: bytes,
    is_log: bool,
    seed: int,
    horizon: int,
    paths: int,
    fall: float,
) -> Ints:
    """(periods, paths) of drawn dates, for the few paths on which the system falls that far."""
    innovations = np.frombuffer(packed)
    drawn = np.random.default_rng(seed).integers(len(innovations), size=(horizon, paths))
    return drawn[:, _returns(garch, variance, innovations[drawn], is_log) <= -fall]


def _returns(garch: Garch, variance: float, innovations: Floats, is_log: bool) -> Floats:
    """Each path's simple return over all its periods."""
    variances, growth = np.full(innovations.shape[1], variance), np.ones(innovations.shape[1])
    with np.errstate(over="ignore", invalid="ignore"):
        for innovation in innovations:
            shock = np.sqrt(variances) * innovation
            growth *= np.exp(garch.mu + shock) if is_log else np.maximum(1 + garch.mu + shock, 0)
            weight = garch.alpha + garch.gamma * (shock < 0)
            variances = garch.omega + weight * shock**2 + garch.beta * variances
    return growth - 1


def fit(part: Panel, options: Options, refits: Refits) -> Results:
    return [rows for own, refit in each_refit(part, refits) for rows in _rows(own, options, refit)]


def _rows(part: Panel, options: Options, refit: Refit) -> Iterator[Rows | Note]:
    try:
        both = shared_periods(part.returns[0], part.returns[1], refit)
        firm, system = (filtered(returns, refit.stop) for returns in part.returns)
        dcc = fit_dcc(firm.residuals[both], system.residuals[both])
    except FitError:
        return  # the same fit fails for the dcc method, whose note says why
    x, y, chosen = firm.residuals, system.residuals, options.srisk
    rho = dcc.correlations(x, y)[both]
    pairs = np.array([(x[both] - rho * y[both]) / np.sqrt(1 - rho**2), y[both]])
    for period in refit.serves["rolling"]:
        known = np.flatnonzero(np.isfinite(x + y)[: period + 1])
        usual = np.array([1, 1, dcc.long_run])
        news = next_products(dcc, usual[:, None], x[known], y[known]) - usual[:, None]
        products = usual + news @ dcc.b ** np.arange(len(known))[::-1]
        variances = np.array([own.volatility[period + 1] ** 2 for own in (firm, system)])

        key = {"entity_id": part.ids[0], "date": part.dates[period].item()}
        margins, state = (firm.garch, system.garch), State(variances, products)
        is_log = options.return_type == "log"
        # Every firm meets the same paths of the system, where they share their dates.
        seed = seed_for(options.seed, "lrmes", str(key["date"]))
        start = system.garch, variances[1], pairs[1].tobytes(), is_log
        shocks = pairs[
            :, _crises(*start, seed, chosen.horizon, chosen.paths, chosen.simulated_fall)
        ]
        losses = crisis_losses(margins, dcc, state, shocks, chosen.simulated_fall, is_log)
        if len(losses) < FEWEST_CRISES:
            yield key | {"crises": len(losses)}
            yield note("too_few_crises", least=FEWEST_CRISES, date=key["date"], count=1)
        else:
            error = losses.std(ddof=1) / np.sqrt(len(losses))
            yield key | {"crises": len(losses), "lrmes": losses.mean(), "std_error": error}


def plan(panel: Panel, options: Options) -> Planned[Refits]:
    if options.srisk.simulate and panel.system is not None:
        is_month_end = np.isin(np.arange(len(panel.dates)), panel.month_ends())
        pairs = together(panel, [(firm, panel.system) for firm in panel.institutions], 0)
        groups = [own._replace(is_wanted=own.is_wanted & is_month_end) for own in pairs]
        rolling = options.changed(samples=("rolling",))
        yield from refit_tasks(panel, rolling, groups, options.srisk.refit_every)


SETTINGS = ("seed", "return_type", "srisk.horizon", "srisk.simulated_fall", "srisk.paths")
FITS = Job(plan, fit, SETTINGS)
