"""Forests on the Spanish banks: whole, out of sample, and the same on any number of workers."""

from collections.abc import Callable

import pandas as pd
import pytest

from helpers import Warehouse

MEASURES = ["qr", "qrf", "social"]


@pytest.fixture(scope="module")
def warehouse(build_real: Callable[..., Warehouse]) -> Warehouse:
    return build_real("spanish-banks", measures=MEASURES, threads=2)


def test_one_worker_gives_the_numbers_of_two(
    build_real: Callable[..., Warehouse], warehouse: Warehouse
) -> None:
    alone = build_real("spanish-banks", measures=MEASURES, threads=1)
    assert not alone.rows("covar", method="qrf").empty
    for mart in sorted(warehouse.marts().keys() - {"builds"}):
        pd.testing.assert_frame_equal(
            alone.rows(mart), warehouse.rows(mart), rtol=1e-11, atol=1e-14, obj=mart
        )


def test_out_of_bag_loss_has_levelled_off_by_fifty_trees(warehouse: Warehouse) -> None:
    """The paper's reason for fifty, in its figure 4.2."""
    losses = warehouse.rows("qrf_oob_loss").groupby("trees").tick_loss.mean()
    print(losses.to_string())
    assert abs(losses.iloc[-2] - losses[50]) < 0.1 * (losses[1] - losses[50])
