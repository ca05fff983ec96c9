"""A ragged CDS study, and a plain, slow version of the split and its networks."""

from itertools import combinations, product

import numpy as np
import pandas as pd

from helpers.tables import assert_same_rows
from helpers.warehouses import Study

LAYERS = ["idiosyncratic", "financial", "joint", "common"]
# Country Z lacks its sovereign, W has no banks, and V has one.
BANKS = {"X1": "X", "X2": "X", "LATE": "X", "Y1": "Y", "Y2": "Y", "V1": "V", "Z1": "Z", "Z2": "Z"}
SOVEREIGNS = ["X", "Y", "V", "W"]


def ragged_study() -> Study:
    """Quotes that tie, freeze, start late and go missing, with every option off its default."""
    rng = np.random.default_rng(11)
    dates = pd.bdate_range("2022-01-03", periods=140)
    countries = BANKS | {sovereign: sovereign for sovereign in SOVEREIGNS}

    def walk():
        return rng.normal(0, 1, len(dates)).cumsum()

    everyone, at_home = walk(), {country: walk() for country in "XYZVW"}
    spreads = pd.DataFrame(
        {
            name: rng.uniform(80, 200) + everyone + at_home[country] + walk()
            for name, country in countries.items()
        },
        dates,
    ).round(0)
    spreads.loc[dates[:30], "LATE"] = np.nan
    spreads.loc[dates[95:], "Y"] = 150
    spreads.loc[dates[100:], "Z2"] = 90
    spreads.loc[dates[50:52], "X1"] = [0, -4]
    spreads.loc[dates[60:68], "X2"] = np.nan
    spreads.loc[dates[130:], "Z1"] = 0
    entities = pd.DataFrame({"entity_id": list(countries), "country": list(countries.values())})
    entities["kind"] = np.where(entities.entity_id.isin(SOVEREIGNS), "sovereign", "institution")
    entities["region"] = "north"
    entities["recovered"] = rng.uniform(0.2, 0.5, len(entities)).round(2)
    events = pd.DataFrame({"name": ["Spring"], "start_date": dates[45], "end_date": dates[80]})
    options = {"recovery": "recovered", "rate": 0.03, "frequency": "daily", "window": 20}
    options |= {"basis": "levels", "pairs": "median", "network_window": 25}
    return Study(
        {"cds": spreads, "entities": entities, "events": events},
        {"cds": options | {"significance": "resample"}},
    )


def changes(spreads: pd.DataFrame) -> pd.DataFrame:
    return spreads.diff().round(8)


def split(compared, intensities, entities, window, combine=min) -> pd.DataFrame:
    """Rows of (entity_id, date, the four layers), from wide frames on the sampled dates."""
    entities = entities.set_index("entity_id")
    rows = []
    for end in range(window, len(compared) + 1):
        history = compared.iloc[end - window : end].dropna(axis=1)
        date, members = compared.index[end - 1], entities.loc[history.columns]
        layers = _split_once(history.corr("spearman"), intensities.loc[date], members, combine)
        rows += [(name, date, *parts) for name, parts in layers.items()]
    return pd.DataFrame(rows, columns=["entity_id", "date", *LAYERS])


def _split_once(correlations, intensity, members, combine):
    def shared(pairs):
        rhos = {(a, b): correlations[a][b] for a, b in pairs if pd.notna(correlations[a][b])}
        sizes = [
            2 * max(rho, 0) * (intensity[a] + intensity[b]) / (3 + max(rho, 0))
            for (a, b), rho in rhos.items()
        ]
        return combine(sizes) if sizes else np.nan

    sovereigns = list(members.index[members.kind == "sovereign"])
    banks_of = {
        sovereign: list(banks)
        for sovereign in sovereigns
        if len(
            banks := members.index[(members.country == members.country[sovereign])].drop(sovereign)
        )
        > 1
    }
    if not banks_of:
        return {}
    everyone = sovereigns + [bank for banks in banks_of.values() for bank in banks]
    common = shared(combinations(sovereigns, 2)) if len(sovereigns) > 1 else 0
    e = min(common, *intensity[everyone])
    layers = {}
    for sovereign, banks in banks_of.items():
        m = min(intensity[banks])
        joint, financial = shared(product(banks, [sovereign])), shared(combinations(banks, 2))
        if np.isnan(common + joint + financial):
            continue
        j = max(e, min(joint, intensity[sovereign], m))
        s = max(j, min(financial, m))
        layers[sovereign] = (intensity[sovereign] - j, 0, j - e, e)
        layers |= {bank: (intensity[bank] - s, s - j, j - e, e) for bank in banks}
    return layers


def earlier_correlations(series: pd.DataFrame, window: int) -> pd.DataFrame:
    """Rows of (date, source_id, target_id, weight): ρ of the changes that end a period before."""
    moves, frames = changes(series), {}
    for end in range(window, len(series)):
        alive = series.iloc[end:].dropna(axis=1, how="all").columns
        frames[series.index[end]] = (
            moves[alive].iloc[end - window : end].dropna(axis=1).corr("spearman")
        )
    pairs = pd.concat(frames, names=["date", "source_id"]).rename_axis(columns="target_id").stack()
    return pairs.rename("weight").reset_index().dropna().query("source_id != target_id")


def wide(warehouse, column: str, kind: str | None = None) -> pd.DataFrame:
    rows = warehouse.query(
        "from cds_intensities join entities using (entity_id) where kind = coalesce(?, kind)", kind
    )
    return rows.pivot(index="date", columns="entity_id", values=column)


def assert_networks_are_significant_correlations(warehouse, window=75) -> int:
    """Both networks equal pandas' correlations beyond the normal limits. Returns the edges."""
    edges = 0
    for network, column, to_bp in (
        ("raw", "spread_bp", 1),
        ("idiosyncratic", "idiosyncratic", 1e4),
    ):
        pairs = earlier_correlations(wide(warehouse, column, "institution") * to_bp, window)
        expected = pairs[pairs.weight.abs() > 1.96 / np.sqrt(window - 1)]
        actual = warehouse.rows("network_edges", network=f"cds_{network}")
        assert_same_rows(actual, expected, ["date", "source_id", "target_id"], 1e-12)
        edges += len(actual)
    return edges
