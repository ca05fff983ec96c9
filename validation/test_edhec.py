"""The EDHEC hedge fund indices, against the VaR and ES of R's PerformanceAnalytics.

That package divides the variance by n, so its figures are compared with ours rescaled to that
divisor. Its modified ES is the Edgeworth one, which Tailhouse does not compute.
"""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from helpers import Study, Warehouse
from helpers.references import check_figures, matching_rows


@pytest.fixture(scope="module")
def returns(shared: Path) -> pd.DataFrame:
    file = shared / "reference" / "published" / "edhec.csv"
    return pd.read_csv(file, index_col="date", parse_dates=True)


@pytest.fixture(scope="module")
def warehouse(returns: pd.DataFrame, tmp_path_factory: pytest.TempPathFactory) -> Warehouse:
    settings = {
        "measures": [],
        "return_type": "simple",
        "samples": ["rolling"],
        "var_window": len(returns),
    }
    return Study({"returns": returns}, settings).build(tmp_path_factory.mktemp("edhec"))


def expansion_rises(returns: pd.Series, level: float) -> bool:
    """From the level to the median. That package gives a VaR even where it does not."""
    z, s, k = np.linspace(stats.norm.ppf(level), 0), stats.skew(returns), stats.kurtosis(returns)
    curve = z + (z**2 - 1) * s / 6 + (z**3 - 3 * z) * k / 24 - (2 * z**3 - 5 * z) * s**2 / 36
    return bool((np.diff(curve) > 0).all())


@pytest.mark.parametrize(
    ("measure", "theirs", "method"),
    [
        ("VaR", "historical", "historical"),
        ("VaR", "gaussian", "gaussian"),
        ("VaR", "modified", "cornish_fisher"),
        ("ES", "historical", "historical"),
        ("ES", "gaussian", "gaussian"),
    ],
)
def test_the_published_figures(
    shared: Path,
    returns: pd.DataFrame,
    warehouse: Warehouse,
    measure: str,
    theirs: str,
    method: str,
) -> None:
    expected = pd.read_csv(shared / "reference" / "published" / "edhec_expected.csv")
    expected = expected[(expected.measure == measure) & (expected.method == theirs)]
    if method == "cornish_fisher":
        pairs = zip(expected.series, 1 - expected.confidence, strict=True)
        is_quantile = np.array([expansion_rises(returns[name], level) for name, level in pairs])
        withheld = warehouse.rows("value_at_risk", method=method, is_valid=False)
        assert len(withheld) == (~is_quantile).sum() < len(expected) / 2
        expected = expected[is_quantile]
    keys = pd.DataFrame(
        {
            "entity_id": expected.series,
            "level": (1 - expected.confidence).round(2),
            "method": method,
        }
    )
    ours = matching_rows(warehouse, "value_at_risk", keys, keys.columns)[measure.lower()].to_numpy()
    if method != "historical":
        mean = returns.mean()[expected.series].to_numpy()
        ours = mean + (ours - mean) * np.sqrt(1 - 1 / len(returns))
    check_figures(f"{method} {measure}, as published", ours, expected.published, 1e-4)
    check_figures(f"{method} {measure}, to every digit", ours, expected.recomputed, 1e-10)
