"""Loading a clean study, its checks and findings included, against `pandas.read_csv`."""

import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from timeit import repeat

import numpy as np
import pandas as pd

from harness import verdict
from tailhouse.study.loading import load_study

SERIES, DATES = 500, 10_000
LIMIT, GROWTH_LIMIT = 3, 12


def best_seconds(work: Callable[[], object]) -> float:
    return min(repeat(work, number=1, repeat=3))


def measure(dates: int) -> tuple[float, float]:
    returns = np.random.default_rng(0).normal(0, 0.01, (dates, SERIES))
    index = pd.bdate_range("1980-01-01", periods=dates, name="date")
    prices = pd.DataFrame(100 * np.exp(returns.cumsum(axis=0)), index).add_prefix("S")
    with tempfile.TemporaryDirectory() as name:
        file = Path(name, "prices.csv")
        prices.round(4).to_csv(file)
        ours = best_seconds(lambda: load_study(file.parent))
        plain = best_seconds(lambda: pd.read_csv(file))
    print(f"{SERIES} series, {dates:>6,} dates: {ours:.2f} s; pandas.read_csv {plain:.2f} s")
    return ours, plain


def main() -> None:
    (tenth, _), (ours, plain) = measure(DATES // 10), measure(DATES)
    checks = [
        verdict(f"{ours / plain:.1f}× pandas' time, of at most {LIMIT}×", ours <= LIMIT * plain),
        verdict(
            f"ten times the rows take {ours / tenth:.1f}× as long", ours <= GROWTH_LIMIT * tenth
        ),
    ]
    sys.exit(not all(checks))


if __name__ == "__main__":
    main()
