"""Engel's food expenditure, against the coefficients and "nid" errors of R's quantreg."""

from pathlib import Path

import pandas as pd

from helpers.references import check_figures
from tailhouse_models.solvers.inference import summarise


def test_coefficients_and_standard_errors(shared: Path) -> None:
    folder = shared / "reference" / "published"
    engel, expected = pd.read_csv(folder / "engel.csv"), pd.read_csv(folder / "engel_expected.csv")
    coefficients, errors = (
        expected.pivot(index="tau", columns="term", values=column)[["intercept", "income"]]
        for column in ("coef", "se_nid")
    )
    ours = summarise(
        engel[["income"]].to_numpy(), engel.foodexp.to_numpy(), errors.index.to_numpy()
    )
    check_figures("coefficients", ours.estimate, coefficients, 1e-9, relative_above=0)
    check_figures("nid standard errors", ours.std_error, errors, 0.01, relative_above=0)
