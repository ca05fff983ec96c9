"""How often each test rejects correct forecasts. `pytest -s` prints the manual's figures."""

import numpy as np
import pandas as pd
import pytest
from scipy import signal, stats

from helpers.scoring import forecasts, score, volatile_market
from tailhouse.fitting import backtesting
from tailhouse_models.analysis.scoreboard import Forecast, score_methods

TESTS = ["kupiec_p", "independence_p", "christoffersen_p", "dq_p"]
STUDIES, SERIES, DATES = 400, 10, 1000


@pytest.mark.parametrize("dates", [250, 1000, 4000])
@pytest.mark.parametrize("level", [0.05, 0.01])
def test_the_size_of_each_backtest(level, dates):
    rng, parts = np.random.default_rng(dates), []
    for _ in range(4):
        returns, volatility = volatile_market(rng, dates, 500)
        correct = forecasts("true", level, stats.norm.ppf(level) * volatility)
        parts.append(score(returns, correct)["backtests"])
    rows = pd.concat(parts)
    sizes = (rows[TESTS] < 0.05).mean()
    not_green = (rows.traffic_light != "green").mean()
    print(f"\n{level} {dates} {sizes.round(3).to_dict()} not green {not_green:.3f}")
    assert sizes.between(0.03, 0.09).all() if dates * level >= 50 else (sizes < 0.12).all()
    yellow = stats.binom.ppf(0.95, 250, level)
    assert not_green == pytest.approx(stats.binom.sf(yellow - 1, 250, level), abs=0.02)


@pytest.mark.parametrize("level", [0.05, 0.01])
def test_a_correct_method_seldom_fails_on_correlated_series(level, monkeypatch):
    rng, failures, boards = np.random.default_rng(1), [], [f"study {i}" for i in range(20)]
    monkeypatch.setattr(backtesting, "BOARDS", boards)
    for _ in range(STUDIES // 20):
        # Each measure has a board of its own, so one run can score many studies.
        markets, studies = [], []
        for study, board in enumerate(boards):
            market = volatile_market(rng, DATES, SERIES, correlation=0.7)
            returns, volatility = (frame.add_prefix(f"{study}") for frame in market)
            correct = forecasts("true", level, stats.norm.ppf(level) * volatility)
            markets.append(returns)
            studies.append(correct.assign(measure=board))
        passes = score(pd.concat(markets, axis=1), *studies)["scoreboard"].passes
        failures += list(~passes.astype("boolean").fillna(True))
    print(f"\n{level} fails {np.mean(failures):.3f}")
    assert len(failures) == STUDIES and np.mean(failures) < 0.1


@pytest.mark.parametrize(
    ("methods", "persistence", "most"), [(2, 0, 0.08), (2, 0.98, 0.25), (5, 0, 0.2)]
)
def test_the_size_of_diebold_mariano_among_equally_wrong_methods(methods, persistence, most):
    rng, statistics = np.random.default_rng(2), []
    for _ in range(2 * STUDIES):
        returns, volatility = (f.to_numpy().T for f in volatile_market(rng, DATES, SERIES, 0.7))
        shocks = rng.normal(0, 0.2 * np.sqrt(1 - persistence**2), (methods, SERIES, 2 * DATES))
        errors = signal.lfilter([1], [1, -persistence], shocks)[..., DATES:]
        quantiles = stats.norm.ppf(0.05) * volatility * np.exp(errors)
        board = {
            str(method): {(None, str(i)): Forecast(row) for i, row in enumerate(rows)}
            for method, rows in enumerate(quantiles)
        }
        _, totals = score_methods(board, {str(i): r for i, r in enumerate(returns)}, 0.05, "")
        statistics += [row["dm"] for row in totals if row["rank"] > 1]
    size = np.mean(np.abs(statistics) > 1.96)
    print(f"\n{methods} methods, persistence {persistence}: {size:.3f}")
    assert 0.025 < size < most
