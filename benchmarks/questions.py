"""What a scenario takes, and what the memory of builds adds. Give it a built us-financials."""

import json
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

import duckdb
import pyarrow.compute as pc

import tailhouse
from harness import Product, real_study, verdict
from tailhouse.store.formats import OLD_CLIENTS_CAN_READ
from tailhouse.store.memory import PUBLISHED, remember_inputs
from tailhouse.store.scenarios import Day, Stored
from tailhouse.study.loading import load_study

SHOCKS = [("sector:Insurance", -0.5), ("system", -0.2)]
A_YEAR = 252


def in_the_app(warehouse: Path) -> float:
    """The page's own work, without Streamlit's drawing: benchmarks/pages.py times that."""
    start = time.perf_counter()
    with tailhouse.connect(warehouse) as connection:
        [(settings,)] = connection.execute(
            "select arg_max(settings, number) from builds"
        ).fetchall()
        Day.of(Stored.of(connection), json.loads(settings)).answer(SHOCKS)
    return time.perf_counter() - start


def memory_of_a_year(warehouse: Path, scratch: Path) -> int:
    """The bytes of a year's additions to the memory, in a file that holds nothing else."""
    inputs, file = load_study(real_study("us-financials")).as_read, scratch / "memory.duckdb"
    dates = sorted(inputs["prices"]["date"].unique().to_pylist())[-A_YEAR - 1 :]
    with tailhouse.connect(warehouse) as connection:
        published = connection.sql(f"from {PUBLISHED} qualify build = max(build) over ()").df()
    sizes = []
    for build, date in enumerate(dates, 1):
        known = {
            name: rows.filter(pc.field("date") <= date) if "date" in rows.column_names else rows
            for name, rows in inputs.items()
        }
        with duckdb.connect(file, config=OLD_CLIENTS_CAN_READ) as connection:
            remember_inputs(connection, known, build)
            connection.register(
                "figures", published.assign(build=build, value=published.value / build)
            )
            connection.execute(f"create table if not exists {PUBLISHED} as from figures limit 0")
            connection.execute(f"insert into {PUBLISHED} from figures")
        sizes.append(file.stat().st_size)
    return sizes[-1] - sizes[0]


def main() -> None:
    warehouse, product = Path(sys.argv[1]).resolve(), Product()
    shocks = [f"--shock={name}={size}" for name, size in SHOCKS]
    turns = [
        (
            product.run("scenario", str(warehouse), *shocks),
            product.run("sql", str(warehouse), "select 1"),
        )
        for _ in range(5)
    ]
    command, bare = (median(cost.seconds for cost in side) for side in zip(*turns, strict=True))
    page = median(in_the_app(warehouse) for _ in range(5))
    with tempfile.TemporaryDirectory() as scratch:
        share = memory_of_a_year(warehouse, Path(scratch)) / warehouse.stat().st_size
    checks = [
        verdict(
            f"a scenario: {command:.2f} s, for 2; {command / bare:.1f}× `select 1`", command < 2
        ),
        verdict(f"in the app: {page:.2f} s, for 1", page < 1),
        verdict(f"a year of daily builds' memory: {share:.1%} of the file, for 5%", share < 0.05),
    ]
    sys.exit(not all(checks))


if __name__ == "__main__":
    main()
