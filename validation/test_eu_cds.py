"""The split of European CDS risk, against a pandas reference, ISDA hazards and the paper."""

import numpy as np
import pandas as pd
import pytest

from helpers import Study, cds
from helpers.references import check_figures, matching_rows


@pytest.fixture(scope="module")
def warehouse(build_real):
    return build_real("eu-cds")


@pytest.fixture(scope="module")
def ragged(build_real):
    return build_real("eu-cds-ragged")


def test_every_layer(warehouse, shared):
    path = shared / "reference/eu-cds/cds_intensities.csv"
    reference = pd.read_csv(path, parse_dates=["date"])
    rows = matching_rows(warehouse, "cds_intensities", reference, ["entity_id", "date"])
    check_figures("layers", rows[cds.LAYERS].stack(), reference[cds.LAYERS].stack(), 1e-8)


def test_the_shares_of_france(warehouse):
    france = warehouse.row("cds_shares", scope="country", name="FR", span="all")
    shares = france[["idiosyncratic", "joint", "financial", "common"]]
    check_figures("France", shares, [0.145, 0.150, 0.616, 0.088], 5e-4)


def test_intensities_against_an_isda_bootstrap(shared, tmp_path):
    reference = pd.read_csv(shared / "reference/eu-cds/isda_hazards.csv")
    reference["entity_id"] = [f"N{i:02}" for i in reference.index]
    for rate, rows in reference.groupby("rate"):
        spreads = pd.DataFrame(
            [rows.spread_bp.to_list()], pd.to_datetime(["2020-01-03"]), rows.entity_id
        )
        inputs = {"cds": spreads, "entities": rows[["entity_id", "recovery"]]}
        study = Study(inputs, {"cds": {"recovery": "recovery", "rate": float(rate)}})
        ratios = (
            study.build(tmp_path / str(rate)).rows("cds_intensities").intensity / rows.hazard.values
        )
        check_figures(f"intensity ÷ hazard at r = {rate}", ratios, np.ones(len(rows)), 0.0013)


def test_a_late_starter_joins_when_it_has_a_window(ragged):
    weeks = ragged.rows("cds_intensities", entity_id="AT").date
    assert weeks[0] > ragged.rows("cds_intensities").date.min()
    assert ragged.rows("cds_pairs", entity_id="AT").date.min() == weeks[50]


def test_banks_without_a_sovereign_keep_their_intensity(ragged):
    for bank in ("INGB", "RABO", "ABN"):
        rows = ragged.rows("cds_intensities", entity_id=bank)
        assert rows.intensity.notna().sum() == 307 and rows.common.isna().all()
        assert "sovereign" in ragged.reasons(bank)
    assert not ragged.rows("data_issues", kind="frozen_spread", entity_id="GR").empty


def test_the_networks_equal_pandas_on_earlier_weeks(ragged):
    print(f"{cds.assert_networks_are_significant_correlations(ragged):,} edges")


def test_spreads_without_sovereigns_still_give_a_raw_network(build_real):
    warehouse = build_real("us-financials", measures=["cds"])
    assert set(warehouse.rows("network_stats").network) == {"cds_raw"}
    assert "no entity of kind sovereign" in warehouse.reasons("JPM")
