"""Each entity's GARCH VaR, and each institution's β, MES and CoVaR with the system.

Rows are of two kinds. Those with a `fitted_to` date hold one fit's parameters, and those with a
`date` hold an entity's figures at one level. A task's part holds the entity, and then the system if
the entity is an institution.
"""

from collections.abc import Iterator
from dataclasses import asdict

import numpy as np

from tailhouse_models.core.arrays import Floats, Rows
from tailhouse_models.core.jobs import Job, Planned
from tailhouse_models.core.notes import Note, Results, note
from tailhouse_models.core.options import Options
from tailhouse_models.core.panel import Panel
from tailhouse_models.core.refits import (
    Refit,
    Refits,
    Served,
    alone,
    each_entity_refitted,
    each_refit,
)
from tailhouse_models.methods.srisk.pairs import (
    Pair,
    Series,
    covar_by_level,
    fit_pair,
    fit_series,
    shared_periods,
)
from tailhouse_models.solvers.garch import FitError


def fit(part: Panel, options: Options, refits: Refits) -> Results:
    return [rows for own, refit in each_refit(part, refits) for rows in _rows(own, options, refit)]


def _rows(part: Panel, options: Options, refit: Refit) -> Iterator[Rows | Note]:
    own, with_system, parameters = _fit_models(part.returns, refit)
    for sample in refit.serves:
        key = {"entity_id": part.ids[0], "sample": sample}
        yield key | {"fitted_to": part.dates[refit.stop - 1 : refit.stop]} | parameters
        failure = {**key, "date": part.dates[refit.stop - 1], "count": 1}
        if own is None:
            yield note(f"garch_{parameters['status']}", **failure)
        elif with_system is None and "dcc_status" in parameters:
            yield note(f"dcc_{parameters['dcc_status']}", **failure)
    if own is None:
        return
    served = Served.by(refit)
    joint = _joint_figures(own, *with_system, served, options) if with_system else {}
    mu, volatility = own.paths.garch.mu, own.paths.volatility[served.states]
    for level in options.var_levels("at_or_below"):
        quantile, shortfall = own.innovations.distribution.tail(level)
        columns = {
            "date": part.dates[served.periods],
            "volatility": volatility,
            "var": mu + volatility * quantile,
            "es": mu + volatility * shortfall,
            **joint.get(level, {}),
        }
        yield from served.rows({"entity_id": part.ids[0], "level": level}, columns)


def _fit_models(
    returns: Floats, refit: Refit
) -> tuple[Series | None, tuple[Series, Pair] | None, Rows]:
    """What could be fitted, and its row of `garch_fits`."""
    row: Rows = {"n": int(np.isfinite(returns[0, : refit.stop]).sum())}
    try:
        own = fit_series(returns[0], refit.stop)
    except FitError as error:
        return None, None, row | {"status": str(error)}
    row |= {"status": "converged", **asdict(own.innovations.distribution)}
    row |= {f"garch_{name}": value for name, value in asdict(own.paths.garch).items()}
    if len(returns) == 1:
        return own, None, row
    try:
        both = shared_periods(returns[0], returns[1], refit)
        system = _fit_system(returns[1], refit.stop)
        pair = fit_pair(own, system, both)
    except FitError as error:
        return own, None, row | {"dcc_status": str(error)}
    row |= {f"dcc_{name}": value for name, value in asdict(pair.dcc).items()}
    return own, (system, pair), row | {"dcc_status": "converged", "copula_df": pair.copula_df}


def _fit_system(returns: Floats, stop: int) -> Series:
    try:
        return fit_series(returns, stop)
    except FitError:
        raise FitError("no_system_fit") from None


def _joint_figures(
    firm: Series, system: Series, pair: Pair, served: Served, options: Options
) -> dict[float, Rows]:
    """Columns by level, which are NaN where the system lacks the latest return that they need."""
    periods, states, spans = served
    rho, volatility = pair.correlations[states], firm.paths.volatility[states]
    shared = {"correlation": rho, "beta": rho * volatility / system.paths.volatility[states]}
    figures = {}
    for level in options.levels:
        mean = pair.link(system, firm, states).mean_in_distress(level)
        figures[level] = shared | {"mes": -(firm.paths.garch.mu + volatility * mean)}
    for role, source, target in (("contribution", firm, system), ("exposure", system, firm)):
        for level, own in covar_by_level(pair, source, target, served, options).items():
            figures[level] |= {f"{role}_{name}": values for name, values in own.items()}

    latest = [periods[span] - (sample == "forecast") for sample, span in spans.items()]
    is_known = np.isfinite(system.returns[np.concatenate(latest)])
    return {
        level: {name: np.where(is_known, values, np.nan) for name, values in columns.items()}
        for level, columns in figures.items()
    }


def _entities(panel: Panel, options: Options) -> Planned[Refits]:
    groups = [alone(panel, entity) for entity in range(len(panel.ids))]
    if panel.system is not None:
        for i in panel.institutions:
            groups[i] = groups[i]._replace(entities=(i, panel.system))
    about = {"figures": "garch VaR, dcc CoVaR and MES", "family": "srisk"}
    return each_entity_refitted(panel, options, groups, options.srisk.refit_every, **about)


FITS = Job(_entities, fit, ("levels", "source_level"), holds_gil=True)
