"""Each view of the app on the given warehouse, against the same view on the demo.

A view is timed in Chromium from its address to its last chart, on its first visit, so that its
queries have not been remembered. Each time is the median over three starts of the app.
"""

import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import numpy as np

from harness import real_study, verdict, warm_up
from helpers.browser import SECTIONS, Visitor, chromium, serving

STARTS, MOST_SLOWER, MOST_MEGABYTES = 3, 2, 5


def visit_all(browser: Any, warehouse: Path) -> list[tuple[float, float]]:
    """Each view's seconds, and the megabytes that the app sent for it."""
    frames: list[bytes] = []
    with serving(warehouse) as origin:
        visitor = Visitor(browser, origin)
        visitor.page.on("websocket", lambda socket: socket.on("framereceived", _adding_to(frames)))
        visitor.open("Institution", "Coefficients")  # for Python's imports, and Streamlit's scripts
        costs = []
        for section in SECTIONS:
            frames.clear()
            start = time.perf_counter()
            visitor.open(*section)
            costs.append((time.perf_counter() - start, sum(map(len, frames)) / 1e6))
            if problems := visitor.problems():
                sys.exit(f"{section}: {problems}")
        visitor.page.close()
    return costs


def _adding_to(frames: list[bytes]) -> Any:
    return lambda frame: frames.append(frame)


def main() -> None:
    real_study("us-financials")
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        both = warm_up(Path(folder)), Path(sys.argv[1])
        runs = [[visit_all(browser, warehouse) for warehouse in both] for _ in range(STARTS)]
    (on_demo, _), (seconds, megabytes) = np.median(runs, axis=0).transpose(0, 2, 1)
    ratios = seconds / on_demo
    for (page, view), *figures in zip(SECTIONS, on_demo, seconds, ratios, megabytes, strict=True):
        print("  {:<40}{:5.2f} s {:5.2f} s {:4.1f}× {:5.2f} MB".format(f"{page}: {view}", *figures))
    slowest, largest = ratios.max(), megabytes.max()
    checks = [
        verdict(
            f"at most {slowest:.1f}× the demo's time, of {MOST_SLOWER}×", slowest <= MOST_SLOWER
        ),
        verdict(f"at most {largest:.2f} MB, of {MOST_MEGABYTES}", largest < MOST_MEGABYTES),
    ]
    sys.exit(not all(checks))


if __name__ == "__main__":
    main()
