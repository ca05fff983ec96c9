"""Three Japanese banks, against the 1% VaR of the Japanese CoVaR paper."""

from collections.abc import Callable

import pytest

from helpers import Warehouse


@pytest.fixture(scope="module")
def warehouse(build_real: Callable[..., Warehouse]) -> Warehouse:
    return build_real("japanese-banks", measures=["qr"])


@pytest.mark.parametrize(("bank", "published"), [("MUFG", -0.0598), ("SMFG", -0.0731)])
def test_the_published_var(warehouse: Warehouse, bank: str, published: float) -> None:
    var = warehouse.row("static_scores", measure="var", method="qr", level=0.01, entity_id=bank)
    print(f"{bank}: 1% VaR {var.value:.5f}; published {published}")
    assert var.value == pytest.approx(published, abs=0.001)


def test_unlagged_state_variables_leave_no_qr_forecast(warehouse: Warehouse) -> None:
    assert set(warehouse.rows("value_at_risk", method="qr")["sample"]) == {"full"}
    assert set(warehouse.rows("covar", method="qr")["sample"]) == {"full"}
    assert "state_lag: 0" in warehouse.reasons("MUFG")
