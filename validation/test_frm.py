"""The Financial Risk Meter, against the penalties and the index that its authors published."""

from collections.abc import Callable
from pathlib import Path

import pandas as pd
import pytest

from helpers import Warehouse
from helpers.references import check_figures, matching_rows


@pytest.fixture(scope="module")
def published(shared: Path) -> pd.Series:
    file = shared / "reference" / "us-100" / "published_frm.csv"
    return pd.read_csv(file, index_col="date", parse_dates=True)["frm"]


def index_of(warehouse: Warehouse, loss: str) -> pd.Series:
    unproven = warehouse.query("from data_issues where detail like '%proven optimum%'")
    assert unproven.empty
    rows = warehouse.rows("systemic_indices", index_name="frm", method=loss)
    return rows.set_index("date")["value"]


def test_every_published_crypto_penalty(shared: Path, build_real: Callable[..., Warehouse]) -> None:
    file = shared / "reference" / "crypto" / "published_penalties.csv"
    penalties = pd.read_csv(file, parse_dates=["date"]).assign(loss="quantile")
    assert len(penalties) == 150
    rows = matching_rows(build_real("crypto"), "frm_fits", penalties, ["date", "entity_id", "loss"])
    check_figures("quantile penalties", rows["penalty"], penalties["penalty"], 1e-6)


def test_the_quantile_index_follows_the_published_one(
    published: pd.Series, build_real: Callable[..., Warehouse]
) -> None:
    settings = {"window": 64, "max_steps": 50, "scale_states": False}
    index = index_of(build_real("us-100", measures=["frm"], frm=settings), "quantile")
    assert published.index.isin(index.index).all()
    correlation, ratio = index.corr(published), index[published.index].mean() / published.mean()
    print(f"{len(published):,} dates: correlation {correlation:.5f}, mean level {ratio - 1:+.2%}")
    assert correlation >= 0.995
    assert ratio == pytest.approx(1, abs=0.03)


def test_the_expectile_index_has_the_same_shape(
    published: pd.Series, build_real: Callable[..., Warehouse]
) -> None:
    index = index_of(build_real("us-100", measures=["frm"]), "expectile")
    assert published.index.isin(index.index).all()
    correlation, peak = index.corr(published), index.idxmax()
    print(f"correlation {correlation:.4f}, peak on {peak:%Y-%m-%d}")
    assert correlation >= 0.95
    assert (peak.year, peak.quarter) == (2008, 4)
