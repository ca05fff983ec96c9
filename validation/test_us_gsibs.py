"""Eight US banks, against the VaR that the neural CoVaR paper published."""

from collections.abc import Callable
from pathlib import Path

import pandas as pd
import pytest

from helpers import Warehouse, cells
from helpers.references import check_figures, matching_rows


@pytest.fixture(scope="module")
def warehouse(build_real: Callable[..., Warehouse]) -> Warehouse:
    return build_real("us-gsibs", measures=["qr"], window=251, samples=["rolling"])


def test_every_published_var(shared: Path, warehouse: Warehouse) -> None:
    file = shared / "reference" / "us-gsibs" / "published_var.csv"
    published = cells(pd.read_csv(file, index_col="date", parse_dates=True), "entity_id", "var")
    published = published.assign(level=0.05, method="qr", sample="rolling")
    assert len(published) == 20_976
    rows = matching_rows(warehouse, "value_at_risk", published, published.columns.drop("var"))
    check_figures("rolling qr VaR", rows["var"], published["var"], 1e-8)


def test_the_rolling_var_is_breached_less_often_than_its_level(warehouse: Warehouse) -> None:
    rows = warehouse.rows("backtests", measure="var", method="qr").query("target_id != 'SYSTEM'")
    hit_rate = rows.violations.sum() / rows.n.sum()
    print(f"breached on {hit_rate:.2%} of days")
    assert hit_rate == pytest.approx(0.037, abs=0.0005)
