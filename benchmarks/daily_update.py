"""Adding its last date to the default build of us-financials, against building it from scratch."""

import shutil
import sys
import tempfile
from pathlib import Path

import tailhouse
from harness import GIGABYTE, measure_build, real_study, verdict, warm_up

DATED_FILES = ("prices.csv", "market_caps.csv", "state_variables.csv", "cds.csv")
LIMIT, GOAL = 1 / 5, 1 / 20


def without_last_date(study: Path, folder: Path) -> Path:
    shutil.copytree(study, folder, copy_function=shutil.copyfile)
    for name in DATED_FILES:
        lines = (study / name).read_text().splitlines(keepends=True)
        (folder / name).write_text("".join(lines[:-1]))
    return folder


def timed(label: str, study: Path, warehouse: Path, every: int) -> float:
    cost = measure_build(study, warehouse, {"full_refit_every": every})
    with tailhouse.connect(warehouse) as connection:
        log = "select tasks_fitted, tasks_kept from builds order by built_at desc limit 1"
        [(fitted, kept)] = connection.execute(log).fetchall()
    print(
        f"{label:<32}{cost.seconds:5.0f} s, {cost.peak_gigabytes:.2f} GB; {fitted:,} tasks fitted "
        f"and {kept:,} kept; a file of {warehouse.stat().st_size / GIGABYTE:.2f} GB",
        flush=True,
    )
    return cost.seconds


def main() -> None:
    study = real_study("us-financials")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        warm_up(folder)
        # A path on the command line keeps the warehouse.
        held = Path(sys.argv[1] if sys.argv[1:] else folder / "held.duckdb").resolve()
        held.unlink(missing_ok=True)
        fresh = timed("From scratch", without_last_date(study, folder / study.name), held, 21)
        refitted = Path(shutil.copy(held, folder / "refitted.duckdb"))
        share = timed("One date, full_refit_every: 21", study, held, 21) / fresh
        refit_share = timed("One date, full_refit_every: 1", study, refitted, 1) / fresh
    print(f"With every full and static result refitted, an update takes {refit_share:.0%}")
    claim = f"an update takes {share:.0%}, of at most {LIMIT:.0%} (the goal is {GOAL:.0%})"
    sys.exit(not verdict(claim, share <= LIMIT))


if __name__ == "__main__":
    main()
