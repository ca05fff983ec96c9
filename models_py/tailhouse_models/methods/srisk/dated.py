"""Each entity's GARCH VaR, and each institution's β, MES and CoVaR with the system.

Rows are of two kinds. Those with a `fitted_to` date hold one fit's parameters, and those with a
`date` hold an entity's figures at one level.
"""

from collections.abc import Iterator
from dataclasses import asdict, dataclass
from functools import lru_cache

import numpy as np

from tailhouse_models.core.arrays import Floats, Ints, Rows
from tailhouse_models.core.jobs import Job
from tailhouse_models.core.notes import Note, Results, note
from tailhouse_models.core.options import Options
from tailhouse_models.core.panel import Panel, complete_rows
from tailhouse_models.methods.srisk import schedule
from tailhouse_models.methods.srisk.copula import Link, fit_copula_df
from tailhouse_models.methods.srisk.dcc import Dcc, fit_dcc
from tailhouse_models.methods.srisk.errors import FitError
from tailhouse_models.methods.srisk.garch import Margin, fit_margin
from tailhouse_models.methods.srisk.schedule import Refit


@dataclass(frozen=True)
class Series:
    """A margin, run from its first training period through the last that it serves."""

    margin: Margin
    returns: Floats
    volatility: Floats  # one longer

    @property
    def residuals(self) -> Floats:
        return (self.returns - self.margin.garch.mu) / self.volatility[:-1]


@dataclass(frozen=True)
class Pair:
    firm: Series
    system: Series
    dcc: Dcc
    copula_df: float


def fit(part: Panel, options: Options, refits: tuple[Refit, ...]) -> Results:
    return [rows for refit in refits for rows in _refit_rows(part, options.levels, refit)]


def _refit_rows(part: Panel, levels: tuple[float, ...], refit: Refit) -> Iterator[Rows | Note]:
    returns, dates = part.returns[:, refit.start :], part.dates[refit.start :]
    refit = refit.moved_back(refit.start)
    own, pair, parameters = _fit_models(returns, refit)
    for sample, periods in refit.serves.items():
        key = {"entity_id": part.ids[0], "sample": sample}
        yield key | {"fitted_to": dates[refit.stop - 1 : refit.stop]} | parameters
        failure = {**key, "date": dates[refit.stop - 1], "count": 1}
        if own is None:
            yield note(f"garch_{parameters['status']}", **failure)
            continue
        if pair is None and "dcc_status" in parameters:
            yield note(f"dcc_{parameters['dcc_status']}", **failure)
        # A rolling row has seen its own date's return, so it reads the paths one period on.
        states = periods + (sample == "rolling")
        joint = _joint_figures(pair, sample, periods, states, levels) if pair else {}
        mu, volatility = own.margin.garch.mu, own.volatility[states]
        for level in levels:
            quantile, shortfall = own.margin.innovations.tail(level)
            yield key | {
                "date": dates[periods],
                "level": level,
                "volatility": volatility,
                "var": mu + volatility * quantile,
                "es": mu + volatility * shortfall,
                **joint.get(level, {}),
            }


def _fit_models(returns: Floats, refit: Refit) -> tuple[Series | None, Pair | None, Rows]:
    """What could be fitted, and its row of `garch_fits`."""
    row: Rows = {"n": int(np.isfinite(returns[0, : refit.stop]).sum())}
    own = _series(returns[0], refit.stop)
    if isinstance(own, str):
        return None, None, row | {"status": own}
    garch, innovations = own.margin.garch, own.margin.innovations
    row |= {"status": "converged", **asdict(innovations)}
    row |= {f"garch_{name}": value for name, value in asdict(garch).items()}
    if len(returns) == 1:
        return own, None, row
    try:
        pair = _fit_pair(own, returns[1], refit)
    except FitError as error:
        return own, None, row | {"dcc_status": str(error)}
    row |= {f"dcc_{name}": value for name, value in asdict(pair.dcc).items()}
    return own, pair, row | {"dcc_status": "converged", "copula_df": pair.copula_df}


def _series(returns: Floats, stop: int) -> Series | str:
    training = returns[:stop]
    margin = _remembered_margin(training[np.isfinite(training)].tobytes())
    if isinstance(margin, str):
        return margin
    return Series(margin, returns, margin.garch.volatility(returns))


@lru_cache(maxsize=4 * schedule.PERIODS_PER_TASK)
def _remembered_margin(returns: bytes) -> Margin | str:
    """The margin, or why there is none. Every firm's task asks for the same ones of the system."""
    try:
        return fit_margin(np.frombuffer(returns))
    except FitError as error:
        return str(error)


def _fit_pair(firm: Series, system_returns: Floats, refit: Refit) -> Pair:
    both = complete_rows(firm.returns[: refit.stop], system_returns[: refit.stop])
    if len(both) < refit.fewest:
        raise FitError("too_few_dates")
    system = _series(system_returns, refit.stop)
    if isinstance(system, str):
        raise FitError("no_system_fit")
    x, y = firm.residuals[both], system.residuals[both]
    dcc = fit_dcc(x, y)
    ranks = firm.margin.innovations.cdf(x), system.margin.innovations.cdf(y)
    return Pair(firm, system, dcc, fit_copula_df(*ranks, dcc.correlations(x, y)[:-1]))


def _joint_figures(
    pair: Pair, sample: str, periods: Ints, states: Ints, levels: tuple[float, ...]
) -> dict[float, Rows]:
    """Columns by level, which are NaN where the system lacks the latest return that they need."""
    firm, system = pair.firm, pair.system
    rho = pair.dcc.correlations(firm.residuals, system.residuals)[states]
    beta = rho * firm.volatility[states] / system.volatility[states]
    figures: dict[float, Rows] = {level: {"correlation": rho, "beta": beta} for level in levels}

    for name, source, target in (("contribution", firm, system), ("exposure", system, firm)):
        link = Link(source.margin.innovations, target.margin.innovations, pair.copula_df, rho)
        benchmark = link.in_benchmark_state()
        mu, volatility = target.margin.garch.mu, target.volatility[states]
        realised = (source.returns[periods] - source.margin.garch.mu) / source.volatility[states]
        for level, columns in figures.items():
            distress = link.in_distress(level)
            quantile = distress.quantile(level)
            columns[f"{name}_covar"] = mu + volatility * quantile
            columns[f"{name}_delta_covar"] = volatility * (quantile - benchmark.quantile(level))
            columns[f"{name}_fitted_quantile"] = mu + volatility * link.quantile_at(realised, level)
            if target is firm:
                columns["mes"] = -(mu + volatility * distress.mean())

    is_known = np.isfinite(system.returns[periods - (sample == "forecast")])
    return {
        level: {name: np.where(is_known, values, np.nan) for name, values in columns.items()}
        for level, columns in figures.items()
    }


FITS = Job(schedule.tasks, fit, ("levels",), holds_gil=True)
