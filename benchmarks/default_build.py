"""The default build of us-financials: each stage's share, and its forests against a plain loop."""

import sys
import tempfile
from collections import Counter
from pathlib import Path

from forests import plain_loop
from harness import measure_models, print_shares, real_study, verdict, warm_up

FOREST_FLOOR, MOST_GIGABYTES = 1.7, 4

# A model belongs to the first stage that has a word of its name.
STAGES = {
    "forests": {"qrf"},
    "neural": {"nnqr"},
    "risk meter": {"frm"},
    "quantile regression": {"qr"},
    "CDS": {"cds"},
    "social relations": {"social"},
    "networks": {"network", "graph", "graphs", "debtrank", "sociomatrix"},
    "data tests": {"data tests"},
}


def by_stage(seconds: Counter[str]) -> Counter[str]:
    stages: Counter[str] = Counter()
    for model, spent in seconds.items():
        matches = (stage for stage, words in STAGES.items() if words & set(model.split("_")))
        stages[next(matches, "returns, VaR and backtests")] += spent
    return stages


def main() -> None:
    study = real_study("us-financials")
    with tempfile.TemporaryDirectory() as folder:
        warm_up(Path(folder))
        # A path on the command line keeps the warehouse.
        warehouse = Path(sys.argv[1] if sys.argv[1:] else f"{folder}/us.duckdb").resolve()
        cost, seconds = measure_models(study, warehouse, {"threads": 2})
        print(f"The whole build: {cost.seconds:.0f} s, {cost.peak_gigabytes:.2f} GB")
        print_shares(by_stage(seconds), shown=len(STAGES) + 1)
        print("Its slowest models:")
        print_shares(seconds)
        print("A plain loop over quantile-forest, from a sample of each kind of forest:")
        plain = plain_loop(warehouse)
    forests = sum(seconds[model] for model in plain)
    ratio = plain.total() / forests
    print(f"The forests: {forests:.0f} s on two cores, against the loop's {plain.total()} s")
    checks = [
        verdict(f"{ratio:.1f}× the loop, of at least {FOREST_FLOOR}×", ratio >= FOREST_FLOOR),
        verdict(f"under {MOST_GIGABYTES} GB", cost.peak_gigabytes < MOST_GIGABYTES),
    ]
    sys.exit(not all(checks))


if __name__ == "__main__":
    main()
