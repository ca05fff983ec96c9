"""Exports among 30 countries, against the posteriors published in Hoff's amen tutorial."""

from collections.abc import Callable
from pathlib import Path

import pandas as pd

from helpers import Warehouse
from helpers.references import matching_rows

ROUNDING = 0.001


def test_coefficients_and_rho_are_near_the_published_posteriors(
    shared: Path, build_real: Callable[..., Warehouse]
) -> None:
    published = (
        pd.read_csv(shared / "reference" / "trade-network" / "published_posteriors.csv")
        .assign(model=lambda rows: rows.fit.replace("ame_rank2", "ame"))
        # The variances depend on the priors, which differ.
        .query("model in ('srrm', 'ame') and term not in ('va', 'cab', 'vb', 've')")
        .reset_index()
    )
    ours = matching_rows(
        build_real("trade-network"), "social_estimates", published, ["model", "term"]
    )
    gaps = (ours["mean"] - published.post_mean).abs() - ROUNDING
    within_one, within_two = (int((gaps <= sds * published.post_sd).sum()) for sds in (1, 2))
    print(
        f"Of {len(gaps)} terms, {within_one} are within one published sd and {within_two} within "
        f"two; largest R-hat {ours.r_hat.max():.3f}"
    )
    assert len(gaps) == within_two == 24
    assert within_one >= 22
    assert ours.r_hat.max() < 1.05
