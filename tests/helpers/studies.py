"""Small, seeded studies. A build is slow, so each packs many cases: add yours to one of them."""

import numpy as np
import pandas as pd

from helpers.warehouses import Study

ODD_ID = 'O\'Neil "A" {{x}}'
TURNING_DATE = pd.Timestamp("2021-01-01")


def random_returns(rng, dates, ids) -> pd.DataFrame:
    """Fat-tailed returns with a common shock."""
    common = rng.standard_t(5, (len(dates), 1)) * rng.uniform(0.6, 1.4, len(ids))
    return pd.DataFrame(0.007 * (common + rng.standard_t(5, common.shape)), dates, ids)


def random_prices(rng, dates, ids) -> pd.DataFrame:
    return 50 * np.exp(random_returns(rng, dates, ids).cumsum())


def random_around(rng, dates, sizes: dict[str, float]) -> pd.DataFrame:
    """Series that stay within 3% of the given sizes."""
    noise = rng.uniform(0.97, 1.03, (len(dates), len(sizes)))
    return pd.DataFrame(noise * list(sizes.values()), dates, list(sizes))


def random_balance_sheets(rng, dates, ids) -> pd.DataFrame:
    quarters = pd.date_range(dates[0] - pd.DateOffset(months=3), dates[-1], freq="QE")
    sheets = pd.MultiIndex.from_product([ids, quarters], names=["entity_id", "date"])
    return sheets.to_frame(index=False).assign(
        assets=rng.uniform(900, 1100, len(sheets)), equity=rng.uniform(50, 150, len(sheets))
    )


def with_interbank_totals(sheets: pd.DataFrame) -> pd.DataFrame:
    """They balance only with `contagion.rest`."""
    return sheets.assign(
        interbank_assets=sheets.assets - 850, interbank_liabilities=2 * sheets.equity
    )


# What makes a short study give every method.
EVERY_METHOD = {
    "nnqr.model_selection": True,
    "spillover.variants": ["frequency", "time_varying", "tail"],
    "srisk.simulate": True,
    "srisk.simulated_fall": 0.02,
    "srisk.paths": 2000,
    "default.draws": 2000,
    "stress.warm_up_years": 0.2,
    "contagion.rest": True,
    "contagion.draws": 2,
}


def daily() -> Study:
    """Prices with every kind of hole, a system index, and sizes that change places."""
    rng = np.random.default_rng(1)
    dates = pd.bdate_range("2019-01-01", "2022-09-30")
    sizes = {"BIG": 500, "LATE": 450, "FAILS": 400, ODD_ID: 300, "GAPPY": 200}

    prices = random_prices(rng, dates, ["INDEX", *sizes])
    prices.loc[:"2020-03-13", "LATE"] = np.nan
    prices.loc["2021-06-15":, "FAILS"] = 0
    prices.loc["2019-08-05":"2019-08-09", "GAPPY"] = np.nan  # max_gap dates
    prices.loc["2020-08-03":"2020-08-10", "GAPPY"] = np.nan  # one more
    prices.loc["2021-03-10", "GAPPY"] = 0
    prices.loc["2021-04-14", "GAPPY"] = -3
    prices.loc["2019-07-04"] = prices.loc["2019-07-03"]
    prices.loc["2021-11-25"] = prices.loc["2021-11-24"]
    # No holidays: on the first date one series moves, and on the second only two are quoted.
    prices.loc["2019-10-15", list(sizes)] = prices.loc["2019-10-14", list(sizes)]
    prices.loc["2022-05-30"] = prices.loc["2022-05-27", ["INDEX", "BIG"]]

    caps = random_around(rng, dates, sizes)
    caps.loc["2019-07-01":, ODD_ID] /= 6
    caps.loc["2022-01-03", ODD_ID] = 1000  # a day too late to be among that year's largest
    caps.loc["2020-05-04":"2020-05-15", "BIG"] = np.nan

    states = random_around(rng, dates, {"VIX": 20, "RATE": 2, "EQUITY": 3000, "UNUSED": 1})
    states.loc["2020-02-10":"2020-02-11", "VIX"] = np.nan
    events = [("Crash", "2020-02-22", "2020-04-15"), ("Overlap", "2020-04-01", "2021-08-31")]
    return Study(
        {
            "prices": prices,
            "market_caps": caps,
            "state_variables": states,
            "cds": random_around(rng, dates[::5], {"BIG": 80, "GAPPY": 150}),
            "balance_sheets": random_balance_sheets(rng, dates, list(sizes)),
            "entities": pd.DataFrame({"entity_id": ["INDEX"], "kind": ["system"]}),
            "events": pd.DataFrame(events, columns=["name", "start_date", "end_date"]),
        },
        {
            "measures": ["qr", "spillover"],
            "samples": ["full", "rolling", "forecast"],
            "window": 80,
            "var_window": 61,
            "pairwise_limit": 3,
            "corrections": [{"keep": ODD_ID, "input": "market_caps"}],
            "spillover": {"size": 4, "lags": 3, "horizon": 6},
            "network": {"debtrank_weights": "market_cap"},
            "state_variables": {"VIX": "level", "RATE": "diff", "EQUITY": "log_return"},
        },
    )


def weekly() -> Study:
    """Daily prices cut and sampled on Wednesdays; a cap-weighted system; a monthly state."""
    rng = np.random.default_rng(2)
    dates = pd.bdate_range("2019-01-01", "2021-06-30").drop(["2019-12-25", "2020-01-01"])
    sizes = {"A": 500, "B": 200, "LATE": 100, "FAILS": 300}

    prices = random_prices(rng, dates, list(sizes))
    prices.loc[:"2019-09-05", "LATE"] = np.nan
    prices.loc["2020-10-08":, "FAILS"] = 0
    prices.loc["2019-05-14":"2019-05-15", "A"] = np.nan
    prices.loc["2020-03-05":"2020-03-18", "B"] = np.nan  # two whole weeks
    prices.loc["2020-11-11"] = prices.loc["2020-11-10"]  # a padded Wednesday

    months = pd.date_range("2018-12-01", "2021-06-01", freq="MS")
    states = random_around(rng, dates, {"EQUITY": 3000}).join(
        random_around(rng, months, {"INFLATION": 2}), how="outer"
    )
    return Study(
        {
            "prices": prices,
            "market_caps": random_around(rng, dates[::3], sizes),
            "state_variables": states,
        },
        {
            "measures": ["qr"],
            "frequency": "weekly",
            "week_ends_on": "wednesday",
            "start_date": "2019-02-05",
            "end_date": "2021-05-17",
            "samples": ["full", "rolling", "forecast"],
            "window": 41,
            "var_window": 30,
            "state_lag": 2,
            "state_variables": {"EQUITY": "simple_return", "INFLATION": "level"},
        },
    )


def monthly() -> Study:
    """Daily simple returns compounded into months; an equally weighted system; no measures."""
    rng = np.random.default_rng(3)
    dates = pd.bdate_range("2017-01-01", "2020-01-31")
    returns = random_returns(rng, dates, ["A", "HOLE", "LATE"])
    returns.loc["2018-03-14", "HOLE"] = np.nan
    returns.loc[:"2017-06-30", "LATE"] = np.nan
    return Study(
        {"returns": returns},
        {"measures": [], "frequency": "monthly", "return_type": "simple", "var_window": 12},
    )


def unlagged() -> Study:
    """Daily log returns summed into weeks, with a state variable that is not lagged."""
    rng = np.random.default_rng(9)
    dates = pd.bdate_range("2021-01-04", "2021-12-31")
    return Study(
        {
            "returns": random_returns(rng, dates, ["A", "B"]),
            "state_variables": random_around(rng, dates, {"VIX": 20}),
        },
        {"measures": ["qr"], "frequency": "weekly", "window": 25, "state_lag": 0},
    )


def degenerate() -> Study:
    """Given returns that break naive formulas, on a calendar with weekends."""
    rng = np.random.default_rng(4)
    dates = pd.date_range(end="2021-12-17", periods=350)
    returns = random_returns(rng, dates, ["INDEX", "PLAIN", "HOLE"])
    returns.loc[dates[300], "HOLE"] = np.nan
    returns.loc[dates[:250], "EQUAL"] = 0.003
    returns.loc[dates[:100], "SPIKE"] = [0.0] * 99 + [0.5]
    returns.loc[dates[:300], "SEESAW"] = np.resize([0.01, -0.01], 300)
    returns["RISING"] = np.linspace(-0.02, 0.02, 350)  # never below any quantile of its past
    returns.loc[dates[-3:], "NEWBORN"] = [0.01, -0.02, 0.005]
    returns.loc[dates[320]] = returns.loc[dates[319]]  # among prices, this would be a holiday

    state_dates = (dates[:1] - pd.Timedelta(days=9)).union(dates[:1] - pd.Timedelta(days=3))
    states = random_around(rng, state_dates.union(dates), {"VIX": 20})
    return Study(
        {"returns": returns, "state_variables": states.assign(PEG=1.0)},
        {
            "measures": ["qr", "spillover"],
            "system": "INDEX",
            "samples": ["full", "rolling", "forecast"],
            "var_window": 100,
        },
    )


def tiny() -> Study:
    """One institution, 30 dates, no state variables and no settings."""
    dates = pd.bdate_range("2022-03-01", periods=30)
    return Study({"prices": random_prices(np.random.default_rng(5), dates, ["ONLY"])})


def cds_only() -> Study:
    dates = pd.bdate_range("2022-01-03", periods=60)
    return Study({"cds": random_around(np.random.default_rng(6), dates, {"A": 80, "B": 150})})


def complete() -> Study:
    """Clean inputs with `measures` unset, so that every method that they allow is run."""
    rng = np.random.default_rng(7)
    dates = pd.bdate_range("2020-07-01", "2021-02-26")
    sizes = {"A": 500, "B": 400, "C": 300, "D": 200}
    return Study(
        {
            "prices": random_prices(rng, dates, list(sizes)),
            "market_caps": random_around(rng, dates, sizes),
            "state_variables": random_around(rng, dates, {"VIX": 20, "RATE": 2}),
            "cds": random_around(rng, dates, sizes),
            "balance_sheets": with_interbank_totals(random_balance_sheets(rng, dates, list(sizes))),
        },
        {
            **EVERY_METHOD,
            "window": 70,
            "headline_method": "dcc",
            "srisk.capital_ratio": 0.25,
            "source_level": 0.15,
            "pairwise_limit": 3,
            "state_variables": {"VIX": "level", "RATE": "diff"},
            "threads": 2,
        },
    )


def complete_with_another_future() -> Study:
    """`complete`, but every series differs from TURNING_DATE on, D becomes the largest, and C
    leaves the market on the next date.
    """
    rng = np.random.default_rng(8)
    study = complete()
    for name in ("prices", "market_caps", "state_variables", "cds"):
        series = study.inputs[name]
        series.loc[TURNING_DATE:] *= rng.uniform(0.8, 0.95, series.loc[TURNING_DATE:].shape)
    study.inputs["market_caps"].loc[TURNING_DATE:, "D"] *= 10
    sheets = study.inputs["balance_sheets"]  # the year's last is published after that date
    sheets.loc[sheets.date == "2020-12-31", "equity"] *= 0.5
    prices = study.inputs["prices"]
    prices.loc[prices.index > TURNING_DATE, "C"] = 0.0
    return study
