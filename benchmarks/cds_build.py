"""Rolling Spearman correlations in SQL against a pandas loop, and the whole `cds` build."""

import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

import tailhouse
from harness import measure_models, print_shares, verdict

NAMES, COUNTRIES, WEEKS, WINDOW = 100, 10, 1000, 75
CORRELATION_MODELS = ("int_cds_nodes", "int_cds_correlations")
LIMIT, MOST_GIGABYTES = 4, 4


def write_study(folder: Path) -> None:
    rng = np.random.default_rng(0)
    ids, home = [f"N{i:03}" for i in range(NAMES)], np.arange(NAMES) % COUNTRIES
    moves = rng.normal(size=(WEEKS, NAMES)) + rng.normal(size=(WEEKS, COUNTRIES))[:, home]
    spreads = 150 * np.exp(0.01 * (moves + rng.normal(size=(WEEKS, 1))).cumsum(axis=0))
    dates = pd.date_range("2005-01-07", periods=WEEKS, freq="W-FRI", name="date")
    pd.DataFrame(spreads, dates, ids).round(1).to_csv(folder / "cds.csv")
    kinds = np.where(np.arange(NAMES) < COUNTRIES, "sovereign", "institution")
    entities = pd.DataFrame({"entity_id": ids, "kind": kinds, "country": home})
    entities.to_csv(folder / "entities.csv", index=False)


def pandas_seconds(changes: pd.DataFrame) -> float:
    """The same windows of both networks, with the results thrown away."""
    seconds = 0.0
    for _, rows in changes.dropna().groupby("network"):
        wide = rows.pivot(index="period", columns="entity_id", values="value")
        start = time.perf_counter()
        for end in range(WINDOW, len(wide)):
            wide.iloc[end - WINDOW : end].corr(method="spearman")
        seconds += time.perf_counter() - start
    return seconds


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        study = Path(name)
        write_study(study)
        cost, seconds = measure_models(study, study / "tailhouse.duckdb", {})
        with tailhouse.connect(study) as connection:
            loop = pandas_seconds(connection.table("main_intermediate.int_cds_changes").df())
            [(pairs,)] = (
                connection.table("main_intermediate.int_cds_correlations").count("*").fetchall()
            )

    ours = sum(seconds[model] for model in CORRELATION_MODELS)
    print(f"{NAMES} names and {WEEKS:,} weeks: {pairs:,} rolling correlations")
    print(f"  ranked, correlated and stored as rows {ours:5.1f} s")
    print(f"  a bare loop over pandas               {loop:5.1f} s")
    print(f"The whole build: {cost.seconds:.1f} s, {cost.peak_gigabytes:.2f} GB")
    print_shares(seconds)
    checks = [
        verdict(f"{ours / loop:.2f}× the loop's time, of at most {LIMIT}×", ours <= LIMIT * loop),
        verdict(f"under {MOST_GIGABYTES} GB", cost.peak_gigabytes < MOST_GIGABYTES),
    ]
    sys.exit(not all(checks))


if __name__ == "__main__":
    main()
