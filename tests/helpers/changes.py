"""A small study with every measure, the things that happen to one, and how to compare builds."""

import numpy as np
import pandas as pd

from helpers.studies import (
    EVERY_METHOD,
    random_around,
    random_balance_sheets,
    random_prices,
    with_interbank_totals,
)
from helpers.tables import assert_frames_close
from helpers.warehouses import Study
from tailhouse.registry import FAMILIES

SEED = 11  # of the shared warehouse `changing`
SETTINGS = {
    "measures": [list(FAMILIES)],
    "window": [40, 45],
    "var_window": [40, 30],
    "levels": [[0.1], [0.1, 0.05]],
    "source_level": [0.2, None],
    "headline_method": [None, "qr"],
    "samples": [["full", "forecast"], ["full", "rolling", "forecast"], ["forecast"]],
    "seed": [0, 1],
    "link_dates": ["all", "month_ends"],
    "full_sample": ["all", "papers"],
    "pairwise_limit": [3, 4],
    "distress_var": ["model", "cornish_fisher"],
    "state_lag": [1, 2],
    "qrf.trees": [6, 7],
    "qrf.engine": ["kernel", "library"],
    "nnqr.members": [2, 3],
    "nnqr.epochs": [4, 5],
    "frm.window": [30, 25],
    "cds.frequency": ["daily"],
    "cds.window": [20, 15],
    "cds.network_window": [80],
    "cds.network_limit": [3, 200],
    "cds.significance": ["resample", "normal"],
    "srisk.market_fall": [0.4, 0.3],
    "srisk.beta": ["lasting", "dcc"],
    "srisk.refit_every": [40, 30],
    "fhs.refit_every": [40, 30],
    "cocaviar.refit_every": [40, 30],
    "spillover.lags": [1, 2],
    "horizons": [[3], [2, 5]],
    "scenarios": [{"Fall": {"system": -0.2, "country:X": -0.3}}],
    "alerts": [[{"figure": "loss_share", "above": 0.3}]],
    "bootstrap.draws": [20, 30],
    "social.rank": [1, 2],
    **{name: [value] for name, value in EVERY_METHOD.items()},
    "contagion.loss_given_default": [1, 0.5],
    "default.threshold": [0.1, 0.3],
}


class ChangingStudy:
    """It crosses the end of 2021, where a block of window fits ends."""

    def __init__(self, seed):
        self.rng = rng = np.random.default_rng(seed)
        dates = pd.bdate_range("2021-09-01", "2022-12-30")
        sizes = {"B": 500, "D": 400, "F": 300, "H": 200, "A": 450, "C": 350, "E": 100, "G": 600}
        self.series = {
            "prices": random_prices(rng, dates, ["INDEX", *sizes]),
            "market_caps": random_around(rng, dates, sizes),
            "state_variables": random_around(rng, dates, {"VIX": 20}),
            "cds": random_around(rng, dates, {"STATE": 50, **sizes}),
        }
        self.sheets = with_interbank_totals(random_balance_sheets(rng, dates, list(sizes)))
        self.absent, self.length = list(sizes)[4:], 100
        self.present = list(sizes)[:4]
        self.settings = {name: values[0] for name, values in SETTINGS.items()}

    def now(self):
        kinds = {"INDEX": "system", "STATE": "sovereign"} | dict.fromkeys(
            self.present, "institution"
        )
        inputs = {
            name: series.iloc[: self.length].drop(columns=self.absent, errors="ignore")
            for name, series in self.series.items()
        }
        inputs["balance_sheets"] = self.sheets[self.sheets.entity_id.isin(self.present)]
        inputs["entities"] = pd.DataFrame(kinds.items(), columns=["entity_id", "kind"]).assign(
            country="X", sector=lambda rows: np.where(rows.entity_id < "E", "bank", "insurer")
        )
        return Study(inputs, self.settings)

    def append(self, dates=None):
        self.length += dates or int(self.rng.choice([1, 2, 25]))

    def restate(self):
        for series in self.series.values():
            shown = [column for column in series if column not in self.absent]
            cell = series.index[self.rng.integers(self.length)], self.rng.choice(shown)
            series.loc[cell] *= self.rng.choice([0.97, 1.02, np.nan])

    def add_entity(self):
        self.present.append(self.absent.pop(self.rng.integers(len(self.absent))))

    def remove_entity(self):
        self.absent.append(self.present.pop(self.rng.integers(len(self.present))))

    def change_setting(self):
        name = self.rng.choice([name for name, values in SETTINGS.items() if len(values) > 1])
        others = [value for value in SETTINGS[name] if value != self.settings[name]]
        self.settings[str(name)] = others[self.rng.integers(len(others))]

    def shuffled_changes(self):
        kinds = [
            self.append,
            self.restate,
            self.add_entity,
            self.remove_entity,
            self.change_setting,
        ]
        return [kinds[i] for i in self.rng.permutation(len(kinds))]


def differences(one, other):
    """The marts that differ by more than 1e-9, each with how. Each has its own memory."""
    with one.held_open() as one, other.held_open() as other:
        marts, found = one.marts(), {}
        assert marts == other.marts()
        del marts["builds"], marts["published_figures"], marts["revisions"]
        for mart, types in marts.items():
            # Exact columns first, so that rounding cannot change the order.
            order = ", ".join(f'"{c}"' for c in sorted(types, key=lambda c: types[c] == "DOUBLE"))
            rows = [warehouse.query(f"from {mart} order by {order}") for warehouse in (one, other)]
            try:
                assert_frames_close(*rows, rtol=1e-9, atol=1e-12)
            except AssertionError as difference:
                found[mart] = str(difference)[:300]
    return found
