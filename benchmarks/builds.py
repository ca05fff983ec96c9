"""Builds and updates, each timed beside the same one by an earlier release.

Name `small` or `large` on the command line to run only that part.
"""

import shutil
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import median

from harness import Cost, Product, real_study, verdict
from scale import write_study

YARDSTICK = "4d20b72"
DATED_FILES = ("prices.csv", "market_caps.csv", "state_variables.csv", "cds.csv")
Sides = dict[Path, Product]  # each with a folder of its own, the yardstick first
Run = Callable[[Product, Path], Cost]


def compare(sides: Sides, work: str, floor: float, run: Run, repeats: int = 1) -> tuple[bool, bool]:
    """Whether the floor is met, and whether in no more memory. Repeats take turns."""
    turns = [[run(product, folder) for folder, product in sides.items()] for _ in range(repeats)]
    then, now = (
        Cost(median(c.seconds for c in side), max(c.peak_gigabytes for c in side))
        for side in zip(*turns, strict=True)
    )
    figures = " against ".join(
        f"{c.seconds:.2f} s in {c.peak_gigabytes:.2f} GB" for c in (now, then)
    )
    ratio = then.seconds / now.seconds
    is_met = verdict(f"{work}: {ratio:.1f}×, for {floor}×; {figures}", ratio >= floor)
    return is_met, now.peak_gigabytes <= then.peak_gigabytes


def small(sides: Sides, scratch: Path) -> Iterator[bool]:
    study, only_qr = write_study(scratch, 4, 500), {"measures": ["qr"]}

    def fresh(product: Product, folder: Path) -> Cost:
        (folder / "four.duckdb").unlink(missing_ok=True)
        return product.build(study, folder / "four.duckdb", only_qr)

    def again(product: Product, folder: Path) -> Cost:
        return product.build(study, folder / "four.duckdb", only_qr)

    yield compare(sides, "[qr] of four firms", 2.5, fresh, repeats=3)[0]
    yield compare(sides, "nothing changed", 10, again, repeats=5)[0]


def large(sides: Sides, scratch: Path) -> Iterator[bool]:
    whole = real_study("us-financials")
    short = shutil.copytree(whole, scratch / whole.name, copy_function=shutil.copyfile)
    for name in DATED_FILES:
        lines = (whole / name).read_text().splitlines(keepends=True)
        (short / name).write_text("".join(lines[:-1]))

    def fresh(product: Product, folder: Path) -> Cost:
        return product.build(short, folder / "us.duckdb", {})

    def update(every: int) -> Run:
        def run(product: Product, folder: Path) -> Cost:
            copy = shutil.copyfile(folder / "us.duckdb", folder / "updated.duckdb")
            return product.build(whole, copy, {"full_refit_every": every})

        return run

    is_met, is_no_larger = compare(sides, "us-financials, less its last date", 3.5, fresh)
    yield from (is_met, verdict("in no more memory", is_no_larger))
    yield compare(sides, "that date", 6, update(1))[0]
    yield compare(sides, "that date, with full_refit_every: 21", 3, update(21))[0]


def main() -> None:
    parts = {part.__name__: part for part in (small, large)}
    with tempfile.TemporaryDirectory() as name:
        folders = {Path(name, "then"): YARDSTICK, Path(name, "now"): None}
        sides = {folder: Product.at(commit, folder) for folder, commit in folders.items()}
        # This one also warms each side for the rest.
        checks = [compare(sides, "a first demo", 2, lambda p, own: p.run("demo", f"{own}/demo"))[0]]
        for part in sys.argv[1:] or parts:
            checks += parts[part](sides, Path(name))
    sys.exit(not all(checks))


if __name__ == "__main__":
    main()
