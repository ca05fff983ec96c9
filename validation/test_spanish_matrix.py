"""The forest paper's ΔCoVaR matrices, as a study of edges alone."""

import pytest

from helpers.references import check_figures


@pytest.fixture(scope="module")
def warehouse(build_real):
    return build_real("spanish-matrix")


@pytest.mark.parametrize(
    ("network", "grand_mean", "correlations"),
    [("banks", 0.0841, [0.067, 0.184]), ("banks_and_system", 0.0875, [-0.625, -0.103])],
)
def test_the_sociomatrix_figures(warehouse, network, grand_mean, correlations):
    stats = warehouse.row("sociomatrix_stats", network=network)
    check_figures(f"{network}, grand mean", [stats.grand_mean], [grand_mean], 5e-5)
    actual = [stats.effect_correlation, stats.dyadic_correlation]
    check_figures(f"{network}, correlations", actual, correlations, 5e-4)
    assert max(stats.sender_p, stats.receiver_p) < 0.01
