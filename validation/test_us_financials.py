"""Twenty US firms, 2002-2019, built by the command line with default settings, against R."""

from io import StringIO
from pathlib import Path

import pandas as pd
import pytest

from helpers import Warehouse, run_cli
from helpers.references import check_figures, matching_rows

KEYS = {
    "return_stats": ["entity_id"],
    "value_at_risk": ["entity_id", "date", "level", "method", "sample"],
    "covar": ["source_id", "target_id", "date", "level", "method", "sample"],
    "covar_static": ["source_id", "target_id", "level", "method"],
    "qr_coefficients": ["source_id", "target_id", "fit", "level", "term"],
}


@pytest.fixture(scope="module")
def warehouse(us_financials: Warehouse) -> Warehouse:
    return us_financials


def sql(warehouse: Warehouse, query: str) -> pd.DataFrame:
    finished = run_cli("sql", warehouse.path, query, "--format", "csv")
    assert finished.returncode == 0, finished.stderr
    rows = pd.read_csv(StringIO(finished.stdout))
    print(rows.to_string(index=False))
    return rows


@pytest.mark.parametrize("mart", KEYS)
def test_every_reference_row(shared: Path, warehouse: Warehouse, build_real, mart: str) -> None:
    reference = pd.read_csv(shared / "reference" / "us-financials" / f"{mart}.csv")
    if "date" in reference:
        reference["date"] = pd.to_datetime(reference.date)
    if mart == "qr_coefficients":
        reference["fit"] = "dated"
    if mart == "covar":  # the reference has links between firms on dates within a month
        warehouse = build_real("us-financials", measures=["qr"], link_dates="all")
    rows = matching_rows(warehouse, mart, reference, KEYS[mart])
    if mart == "value_at_risk":  # the reference has Cornish-Fisher's figure where it is no quantile
        is_valid = rows.is_valid.to_numpy(bool)
        assert set(reference.method[~is_valid]) == {"cornish_fisher"} and (~is_valid).sum() <= 50
        rows, reference = rows[is_valid], reference[is_valid]
    for column in reference.columns.drop(KEYS[mart]):
        tolerance, relative_above = (0.01, 0) if column == "std_error" else (1e-7, 1)
        check_figures(
            f"{mart}.{column}", rows[column], reference[column], tolerance, relative_above
        )


def test_firms_are_ranked_on_the_friday_before_lehman_failed(warehouse: Warehouse) -> None:
    ranking = sql(
        warehouse,
        """
        select rank, entity_id, value, delta_covar
        from entity_scores join covar using (method, sample, level, date)
        where measure = 'delta_covar' and method = 'qr' and sample = 'forecast' and level = 0.05
            and date = '2008-09-12' and source_id = entity_id and target_id = 'SP500'
        order by rank
        """,
    )
    assert list(ranking["rank"]) == list(range(1, 21))
    assert "LEH" in set(ranking.entity_id)
    assert list(ranking.value) == sorted(ranking.delta_covar)


def test_lehmans_figures_end_with_its_life(shared: Path, warehouse: Warehouse) -> None:
    prices = pd.read_csv(shared / "data" / "us-financials" / "prices.csv")
    last_quoted = prices.date[prices.LEH > 0].max()
    ends = sql(
        warehouse,
        """
        select 'entities' as mart, last_date from entities where entity_id = 'LEH'
        union all select 'returns', max(date) from returns where entity_id = 'LEH'
        union all select 'value_at_risk', max(date) from value_at_risk where entity_id = 'LEH'
        union all select 'covar', max(date) from covar where 'LEH' in (source_id, target_id)
        union all select 'entity_scores', max(date) from entity_scores where entity_id = 'LEH'
        """,
    )
    assert last_quoted.startswith("2008-09")
    assert list(ends.last_date) == [last_quoted] * 5
