"""How a build grows with its dates and its firms, on simulated studies.

Name `dates` or `large` on the command line to run only that part.
"""

import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from harness import GIGABYTE, measure_build, verdict, warm_up

MOST_SLOWER, MOST_GIGABYTES = 12, 12
FIRMS_A_COUNTRY = 25


def write_study(folder: Path, firms: int, days: int, has_cds: bool = False) -> Path:
    rng = np.random.default_rng(0)
    dates = pd.bdate_range(end="2024-12-31", periods=days, name="date")
    ids = [f"F{number:03}" for number in range(firms)]
    market = rng.standard_t(5, (days, 1))
    returns = 0.008 * (market * rng.uniform(0.5, 1.5, firms) + rng.standard_t(5, (days, firms)))
    prices = pd.DataFrame(50 * np.exp(returns.cumsum(axis=0)), dates, ids)
    series = {
        "prices": prices,
        "market_caps": prices * rng.lognormal(5, 1, firms),
        "state_variables": pd.DataFrame(rng.normal(size=(days, 4)), dates, list("WXYZ")),
    } | ({"cds": 5000 / prices} if has_cds else {})
    study = folder / f"{firms} firms, {days} dates"
    study.mkdir()
    for name, table in series.items():
        table.to_csv(study / f"{name}.csv", float_format="%.7g")
    countries = [f"C{number // FIRMS_A_COUNTRY}" for number in range(firms)]
    entities = pd.DataFrame({"entity_id": ids, "country": countries})
    entities.to_csv(study / "entities.csv", index=False)
    sheets = entities[["entity_id"]].assign(date=dates[0], assets=9e4, equity=7e3)
    sheets.to_csv(study / "balance_sheets.csv", index=False)
    return study


def dates(folder: Path) -> bool:
    seconds = []
    for days in (1000, 10_000):
        study = write_study(folder, 5, days)
        cost = measure_build(study, study / "tailhouse.duckdb", {})
        print(f"{study.name}, every measure: {cost.seconds:.0f} s, {cost.peak_gigabytes:.2f} GB")
        seconds.append(cost.seconds)
    ratio = seconds[1] / seconds[0]
    claim = f"ten times the dates take {ratio:.1f}× as long, of at most {MOST_SLOWER}×"
    return verdict(claim, ratio <= MOST_SLOWER)


def large(folder: Path) -> bool:
    study = write_study(folder, 500, 5000, has_cds=True)
    cost = measure_build(study, study / "tailhouse.duckdb", {})
    size = (study / "tailhouse.duckdb").stat().st_size / GIGABYTE
    print(f"{study.name}, every measure: {cost.seconds:.0f} s, and a file of {size:.1f} GB")
    claim = f"{cost.peak_gigabytes:.2f} GB of memory, of at most {MOST_GIGABYTES}"
    return verdict(claim, cost.peak_gigabytes < MOST_GIGABYTES)


def main() -> None:
    parts = {part.__name__: part for part in (dates, large)}
    with tempfile.TemporaryDirectory() as folder:
        warm_up(Path(folder))
        checks = [parts[name](Path(folder)) for name in sys.argv[1:] or parts]
    sys.exit(not all(checks))


if __name__ == "__main__":
    main()
