"""Diebold and Yilmaz's (2012) table of spillovers among four markets' volatilities."""

from pathlib import Path

import pandas as pd

import tailhouse
from helpers import Warehouse
from helpers.references import check_figures


def test_the_table_and_its_total(shared: Path, tmp_path: Path) -> None:
    folder = shared / "reference" / "published"
    series = pd.read_csv(folder / "dy2012.csv", index_col="date")
    expected = pd.read_csv(folder / "dy2012_expected.csv", index_col="receiver")
    # Log variances are not returns, but the shares depend on neither their mean nor their units.
    study = tmp_path / "study"
    study.mkdir()
    ((series - series.mean()) / 100).to_csv(study / "returns.csv")
    # The S&P 500 is one of the four markets, and not the system.
    (study / "entities.csv").write_text("entity_id,kind\nSP500,institution\n")
    settings = {"measures": ["spillover"], "window": len(series), "spillover": {"lags": 4}}
    warehouse = Warehouse(tailhouse.build(study, settings=settings))

    edges = warehouse.rows("network_edges", network="diebold_yilmaz")
    table = 100 * edges.pivot(index="target_id", columns="source_id", values="weight")
    own_shares = 100 - warehouse.rows("spillovers").set_index("entity_id").from_others
    for market, share in own_shares.items():
        table.loc[market, market] = share
    check_figures(
        "shares", table.loc[expected.index, expected.columns] - expected, 0 * expected, 0.01
    )

    total = warehouse.row("systemic_indices", index_name="diebold_yilmaz").value
    print(f"total spillover: {total:.4f}%")
    assert round(total, 2) == 12.59
