"""The default build of us-financials: each stage's share, with one model at a time."""

import sys
import tempfile
from pathlib import Path

from harness import measure_models, print_shares, real_study, verdict, warm_up
from stages import BEYOND_THE_PAPERS, by_stage

MOST_ADDED, MOST_GIGABYTES = 0.5, 6


def main() -> None:
    study = real_study("us-financials")
    with tempfile.TemporaryDirectory() as folder:
        warm_up(Path(folder))
        # A path on the command line keeps the warehouse.
        warehouse = Path(sys.argv[1] if sys.argv[1:] else f"{folder}/us.duckdb").resolve()
        warehouse.parent.mkdir(parents=True, exist_ok=True)
        warehouse.unlink(missing_ok=True)  # or its fits would be kept
        cost, seconds = measure_models(study, warehouse, {"threads": 2})
        print(f"The whole build: {cost.seconds:.0f} s, {cost.peak_gigabytes:.2f} GB")
        stages = by_stage(seconds)
        print_shares(stages, shown=len(stages))
        print("Its slowest models:")
        print_shares(seconds)
    beyond = sum(stages[stage] for stage in BEYOND_THE_PAPERS)
    added = beyond / (stages.total() - beyond)
    checks = [
        verdict(f"going beyond the papers adds {added:.0%}, of at most half", added <= MOST_ADDED),
        verdict(f"under {MOST_GIGABYTES} GB", cost.peak_gigabytes < MOST_GIGABYTES),
    ]
    sys.exit(not all(checks))


if __name__ == "__main__":
    main()
