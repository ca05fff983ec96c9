"""Builds and updates, each timed beside the same one by an earlier release, at its own defaults.

Name `small`, `large` or `growth` on the command line to run only that part.
"""

import shutil
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import median

from harness import Cost, Product, real_study, verdict
from scale import write_study

YARDSTICK = "578acb6"
DATED_FILES = ("prices.csv", "market_caps.csv", "state_variables.csv", "cds.csv")
UPDATES = 21
Sides = dict[Path, Product]  # each with a folder of its own, the yardstick first
Run = Callable[[Product, Path], Cost]


def compare(sides: Sides, work: str, floor: float, run: Run, repeats: int = 1) -> bool:
    """Whether today's is at least `floor` times as fast. Repeats take turns."""
    turns = [[run(product, folder) for folder, product in sides.items()] for _ in range(repeats)]
    then, now = (
        Cost(median(c.seconds for c in side), max(c.peak_gigabytes for c in side))
        for side in zip(*turns, strict=True)
    )
    figures = " against ".join(
        f"{c.seconds:.1f} s in {c.peak_gigabytes:.2f} GB" for c in (now, then)
    )
    ratio = then.seconds / now.seconds
    return verdict(f"{work}: {ratio:.2f}× as fast, for {floor}×; {figures}", ratio >= floor)


def shortened(dates: int, scratch: Path) -> Path:
    """The US financials, less their last dates."""
    whole = real_study("us-financials")
    short = scratch / whole.name
    shutil.copytree(whole, short, copy_function=shutil.copyfile, dirs_exist_ok=True)
    for name in DATED_FILES:
        lines = (whole / name).read_text().splitlines(keepends=True)
        (short / name).write_text("".join(lines[: len(lines) - dates]))
    return short


def small(sides: Sides, scratch: Path) -> Iterator[bool]:
    study = write_study(scratch, 4, 500)

    def fresh(product: Product, folder: Path) -> Cost:
        (folder / "four.duckdb").unlink(missing_ok=True)
        return product.build(study, folder / "four.duckdb", {"measures": ["qr"]})

    yield compare(sides, "[qr] of four firms", 0.4, fresh, repeats=3)


def large(sides: Sides, scratch: Path) -> Iterator[bool]:
    def build(product: Product, folder: Path) -> Cost:
        return product.build(study, folder / "us.duckdb", {})

    def build_by_dbt(product: Product, folder: Path) -> Cost:
        return product.dbt_build(study, folder / "by dbt" / "tailhouse.duckdb")

    study = shortened(1, scratch)
    yield compare(sides, "us-financials, less its last date", 1.8, build)
    then, now = ((folder / "us.duckdb").stat().st_size for folder in sides)
    yield verdict(f"its file: {now / then:.0%}, for 40%; {now / 1e6:.0f} MB", now <= 0.4 * then)
    for folder in sides:
        (folder / "by dbt").mkdir()
        shutil.copyfile(folder / "us.duckdb", folder / "by dbt" / "tailhouse.duckdb")

    study = shortened(0, scratch)
    yield compare(sides, "that date", 2.5, build)
    yield compare(sides, "that date, by dbt build", 2.5, build_by_dbt)

    folder, product = list(sides.items())[-1]
    again = median(build(product, folder).seconds for _ in range(3))
    reading = median(product.run("check", str(study)).seconds for _ in range(3))
    claim = f"nothing changed: {again / reading:.1f}× `tailhouse check`, for 3×; {again:.1f} s"
    yield verdict(claim, again < 3 * reading)


def growth(sides: Sides, scratch: Path) -> Iterator[bool]:
    folder, product = list(sides.items())[-1]
    sizes = []
    for dates in range(UPDATES, -1, -1):
        product.build(shortened(dates, scratch), folder / "grown.duckdb", {})
        sizes.append((folder / "grown.duckdb").stat().st_size)
    ratio = sizes[-1] / sizes[0]
    yield verdict(f"the file after {UPDATES} updates: {ratio:.2f}×, for 1.1×", ratio <= 1.1)


def main() -> None:
    parts = {part.__name__: part for part in (small, large, growth)}
    with tempfile.TemporaryDirectory() as name:
        folders = {Path(name, "then"): YARDSTICK, Path(name, "now"): None}
        sides = {folder: Product.at(commit, folder) for folder, commit in folders.items()}
        # This has no aim, and warms each side for the rest.
        compare(sides, "a first demo", 0, lambda side, folder: side.run("demo", f"{folder}/demo"))
        checks = [met for part in sys.argv[1:] or parts for met in parts[part](sides, Path(name))]
    sys.exit(not all(checks))


if __name__ == "__main__":
    main()
