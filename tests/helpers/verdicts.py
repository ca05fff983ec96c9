"""Simulated studies whose true breach rate is known, and the product's verdicts on them."""

from functools import cache

import duckdb
import numpy as np
import pandas as pd
import pyarrow as pa
from scipy import stats

from helpers.panels import t_covar
from helpers.scoring import run_models
from tailhouse.fitting.backtesting import COUNTS
from tailhouse_models.analysis.figure_tests import PairForecasts, joint_breach
from tailhouse_models.analysis.scoreboard import Forecast, score_methods

DATES, DF, DISTRESS, RUN, CRASH = 4000, 8, 0.05, 10, -99.0
UNIT = np.sqrt(1 - 2 / DF)
# Each is breached twice too often: by a mild quantile, on dates when every series crashes, or in
# runs of such dates.
FAULTS = ("mild", "crashes", "runs")


def market(rng, firms, rho):
    """The system's returns and the firms', each (firms, dates). They are jointly Student's t."""
    system, scale = rng.normal(size=DATES), np.sqrt((DF - 2) / rng.chisquare(DF, DATES))
    own = rho * system + np.sqrt(1 - rho**2) * rng.normal(size=(firms, DATES))
    return np.tile(scale * system, (firms, 1)), scale * own


@cache
def true_var(level):
    return stats.t.ppf(level, DF) * UNIT


@cache
def true_covar(rho, level):
    return t_covar(rho, DF, level, 0, DISTRESS)


def some_dates(rng, share, length=1):
    """Runs that start at random, and cover this share of the dates on average."""
    starts = rng.random(DATES + length - 1) < 1 - (1 - share) ** (1 / length)
    return np.convolve(starts, np.ones(length), "valid") > 0


def var_study(rng, fault, firms, rho, level):
    """Returns and their quantiles."""
    returns = market(rng, firms, rho)[1]
    if fault in ("crashes", "runs"):
        returns[:, some_dates(rng, level / (1 - level), RUN if fault == "runs" else 1)] = CRASH
    return returns, np.full_like(returns, true_var(2 * level if fault == "mild" else level))


def covar_study(rng, fault, firms, rho, level, side):
    source, target = market(rng, firms, rho)[:: -1 if side == "contribution" else 1]
    if fault == "crashes":
        odds = DISTRESS * level / (1 - 2 * level)
        dates = some_dates(rng, odds / (1 + odds))
        source[:, dates] = target[:, dates] = CRASH
    if fault == "runs":
        target[:, some_dates(rng, level / (1 - level), RUN)] = CRASH
    covar = true_covar(rho, 2 * level if fault == "mild" else level)
    figures = (np.full_like(source, figure) for figure in (true_var(DISTRESS), covar))
    return PairForecasts(source, target, *figures)


def scoreboards(studies, level):
    """A row of the mart for each study's returns and quantiles, with `hit_rate_p` as `p_value`."""
    rows = []
    for number, (returns, quantiles) in enumerate(studies):
        forecasts = {(None, str(i)): Forecast(row) for i, row in enumerate(quantiles)}
        realised = {str(i): row for i, row in enumerate(returns)}
        scored = score_methods({"m": forecasts}, realised, level, "")
        for scope, own in zip(("common", "method"), scored, strict=True):
            rows += [{"scope": scope, "measure": str(number), "level": level} | row for row in own]
    with duckdb.connect(config={"threads": 1}) as connection:
        board = run_models(connection, pa.Table.from_pylist(rows, COUNTS))["scoreboard"]
    return board.rename(columns={"hit_rate_p": "p_value"})


def var_verdicts(runs, fault, firms, rho, level):
    rng = np.random.default_rng([firms, round(100 * rho)])
    return scoreboards((var_study(rng, fault, firms, rho, level) for _ in range(runs)), level)


def covar_verdicts(runs, fault, firms, rho, level, side):
    rng = np.random.default_rng([firms, round(100 * rho)])
    studies = (covar_study(rng, fault, firms, rho, level, side) for _ in range(runs))
    rows = pd.DataFrame([joint_breach(study, level) for study in studies])
    return rows.assign(hit_rate=rows.violations / rows.n)


def share(rows, verdict):
    return float(np.mean([pd.notna(own) and own == verdict for own in rows.passes]))
