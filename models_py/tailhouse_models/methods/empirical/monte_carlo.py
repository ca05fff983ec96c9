"""The simulated tails behind `monte_carlo` VaR. Windows of equal ν share their draws."""

from collections.abc import Sequence

import numpy as np

from tailhouse_models.core.arrays import Rows
from tailhouse_models.core.seeds import generator_for
from tailhouse_models.methods.empirical.tails import historical

DRAWS = 10_000


def simulated_tails(student_df: float | None, levels: Sequence[float], seed: int) -> list[Rows]:
    """Each level's quantile and shortfall of a Student-t with unit variance; None is normal."""
    generator = generator_for(seed, "monte_carlo", student_df)
    if student_df is None:
        draws = generator.standard_normal(DRAWS)
    else:
        draws = generator.standard_t(student_df, DRAWS) * np.sqrt(1 - 2 / student_df)
    ordered = np.sort(draws)[None, :]
    quantile, shortfall = np.hstack([historical(ordered, level) for level in levels])
    figures = {"level": np.array(levels), "quantile": quantile, "shortfall": shortfall}
    return [{"student_df": student_df, **figures}]
