"""Five Spanish banks, weekly, against the static ΔCoVaR of the quantile forest paper."""

from collections.abc import Callable
from pathlib import Path

import pandas as pd
import pytest

from helpers import Warehouse
from helpers.references import matching_rows


@pytest.fixture(scope="module")
def warehouse(build_real: Callable[..., Warehouse]) -> Warehouse:
    return build_real("spanish-banks", measures=["qr"])


def test_the_mean_static_delta_covar_among_the_banks(shared: Path, warehouse: Warehouse) -> None:
    published = pd.read_csv(shared / "reference" / "spanish-banks" / "published_delta_covar.csv")
    published = published.assign(level=0.05, method="qr")
    keys = published.columns.drop("delta_covar")
    ours = matching_rows(warehouse, "covar_static", published, keys).delta_covar
    distance = (ours - published.delta_covar).abs().mean()
    print(f"mean of {ours.count()} pairs {ours.mean():.5f}; {distance:.5f} from the paper's each")
    assert ours.count() == 20
    assert ours.mean() == pytest.approx(-0.053, abs=0.0005)
    # These prices are adjusted for dividends, and the paper's were not. Its last week is half
    # a week, which is left out here. With it, the distance is 0.0066.
    assert distance == pytest.approx(0.0071, abs=0.00005)
