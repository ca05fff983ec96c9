"""A study with countries, caps and balance sheets, and a plain twin of its figures."""

import numpy as np
import pandas as pd

from helpers import Study, studies
from helpers.lasting import lasting, shortfall

DATES = pd.bdate_range("2020-01-01", "2021-09-15")
SIZES = {"A": 160, "B": 120, "C": 90, "D": 60, "GOES": 70, "COMES": 50}
RATIOS = pd.Series({"A": 0.055, "B": 0.1}).reindex([*SIZES, "NO_CAP"])


def grouped_study():
    rng = np.random.default_rng(20)
    prices = studies.random_prices(rng, DATES, ["INDEX", *SIZES, "NO_CAP"])
    prices.loc["2021-03-10":, "GOES"] = prices.loc[:"2020-10-01", "COMES"] = np.nan
    caps = (prices / prices.bfill().iloc[0])[list(SIZES)] * SIZES
    entities = pd.DataFrame(
        {
            "entity_id": [*SIZES, "NO_CAP", "INDEX"],
            "kind": ["institution"] * 7 + ["system"],
            "country": ["O'Land", "O'Land", "Solo", "X:Y", "X:Y", None, "O'Land", None],
            "currency": "EUR",
            "Capital Ratio": ["5.5%", "0.1", *[None] * 6],
        }
    )
    sheets = studies.random_balance_sheets(rng, DATES, list(SIZES))
    inputs = {"prices": prices, "market_caps": caps, "balance_sheets": sheets, "entities": entities}
    settings = {"measures": ["fhs", "srisk"], "samples": ["forecast"], "levels": [0.05]}
    inputs["events"] = pd.DataFrame(
        {"name": ["Spring"], "start_date": ["2020-03-01"], "end_date": ["2020-04-30"]}
    )
    settings["scenarios"] = {
        "Halved": {"country:O'Land": "-50%", "system": -0.2},
        "Gone": {"GOES": -0.1},
    }
    settings["alerts"] = [
        {"figure": "capital_left", "below": 0.06},
        {"figure": "srisk", "of": "system", "above": 70},
    ]
    return Study(inputs, settings | {"amounts_in": "billions", "pairwise_limit": 3})


STUDY = grouped_study()
RETURNS = np.log(STUDY.inputs["prices"]).diff()


def twin(date):
    """The figures dated `date`, which know the close before it."""
    close = DATES[date > DATES][-1]
    known = RETURNS.loc[:close]
    alive = known.columns[known.iloc[-1].notna() & (known.count() >= 125)].drop("INDEX")
    rows = lasting(known[alive], known.INDEX)
    sheets = STUDY.inputs["balance_sheets"]
    sheets = sheets[sheets.date + pd.Timedelta(days=45) <= close].groupby("entity_id").last()
    rows = rows.assign(
        cap=STUDY.inputs["market_caps"].loc[close],
        debt=sheets.assets - sheets.equity,
        sheet=sheets.date,
        ratio=RATIOS.fillna(0.08),
    )
    left = 0.6**rows.beta * rows.cap
    return rows.assign(
        left=left,
        loss_share=rows.cap * rows.beta / (rows.cap * rows.beta).sum(),
        capital_left=left / (rows.debt + left),
        srisk=shortfall(rows.debt, rows.cap, rows.beta, rows.ratio),
        lacking_today=shortfall(rows.debt, rows.cap, 0, rows.ratio).clip(lower=0),
    )
