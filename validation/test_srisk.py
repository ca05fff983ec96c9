"""GARCH against the DEM/GBP benchmark, and SRISK before Lehman's failure."""

import numpy as np
import pandas as pd
import pytest
from arch import arch_model
from scipy.optimize import minimize

from helpers.lasting import lasting
from tailhouse_models.solvers.garch import fit_garch

DATE = pd.Timestamp("2008-08-29")


@pytest.mark.parametrize("unit", [1, 100])
def test_the_dem_gbp_benchmark(shared, unit):
    returns = pd.read_csv(shared / "reference" / "published" / "dem2gbp.csv").dem2gbp.to_numpy()
    fit = fit_garch(returns / unit, asymmetric=False)
    found = np.array([fit.mu * unit, fit.omega * unit**2, fit.alpha, fit.beta])
    errors = np.abs(found - [-0.006190, 0.010761, 0.153134, 0.805974])
    print(f"μ, ω, α and β: {found}; largest error {errors.max():.1e}")
    assert errors.max() < 1e-3


def plain_beta(returns, training):
    """The next period's β, by arch's own forecast and a DCC in a plain loop. Firm, then system."""
    residuals, volatilities = [], []
    for _, series in (100 * returns).items():
        model = arch_model(series.to_numpy(), o=1)
        fit = model.fit(disp="off", last_obs=training, backcast=series[:training].var(ddof=0))
        variances = fit.forecast(start=training - 1, reindex=False).variance.to_numpy().ravel()
        path = np.append(fit.conditional_volatility[:training], np.sqrt(variances))
        residuals.append((series - fit.params["mu"]) / path[:-1])
        volatilities.append(path[-1])
    shocks = np.column_stack(residuals)
    target = np.corrcoef(shocks[:training].T)

    def correlations(a, b):
        states = [target]
        for shock in shocks:
            states.append((1 - a - b) * target + a * np.outer(shock, shock) + b * states[-1])
        return np.array([q[0, 1] / np.sqrt(q[0, 0] * q[1, 1]) for q in states])

    def loss(point):
        if min(point) < 0 or sum(point) >= 1:
            return np.inf
        rho, (x, y) = correlations(*point)[:training], shocks[:training].T
        return np.sum(np.log(1 - rho**2) + (x * x - 2 * rho * x * y + y * y) / (1 - rho**2))

    best = minimize(loss, [0.03, 0.9], method="Nelder-Mead").x
    return correlations(*best)[-1] * volatilities[0] / volatilities[1]


def test_the_largest_srisks_at_the_end_of_august_2008(shared, us_financials):
    rows = us_financials.rows("srisk", date=DATE, sample="forecast").nlargest(5, "srisk")
    print(rows[["entity_id", "beta", "lrmes", "market_cap", "debt", "srisk"]].to_string())
    top = rows.iloc[0]

    fits = us_financials.rows("garch_fits", entity_id=top.entity_id, sample="forecast")
    fit = fits[fits.fitted_to < DATE].iloc[-1]
    returns = us_financials.rows("returns").pivot(index="date", columns="entity_id").period_return
    earlier = returns.loc[returns.index < DATE, [top.entity_id, "SP500"]]
    history = earlier.iloc[len(earlier.loc[: fit.fitted_to]) - fit.n :]
    beta = plain_beta(history, int(fit.n))

    folder, known_on = shared / "data" / "us-financials", earlier.index[-1]
    caps = pd.read_csv(folder / "market_caps.csv", index_col="date", parse_dates=True)
    sheets = pd.read_csv(folder / "balance_sheets.csv", parse_dates=["date"])
    sheet = sheets[(sheets.entity_id == top.entity_id) & (sheets.date <= known_on)].iloc[-1]
    cap = caps.loc[known_on, top.entity_id]
    slow = lasting(earlier[[top.entity_id]], earlier.SP500).beta.item()
    srisk = 0.08 * (sheet.assets - sheet.equity) - 0.92 * 0.6**slow * cap
    print(f"{top.entity_id}, separately: β {beta:.4f} and SRISK {srisk:,.0f}")
    assert top.dcc_beta == pytest.approx(beta, rel=0.01)
    assert top.srisk == pytest.approx(srisk, rel=0.005)
