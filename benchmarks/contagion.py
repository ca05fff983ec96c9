"""Each bank's failure in turn among 2,000, beside the `[qr]` build of `us-financials`."""

import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

import tailhouse
from harness import measure_build, real_study, verdict, warm_up

BANKS, EXPOSURES = 2000, 100_000


def write_market(folder: Path) -> Path:
    """Large banks have more links. Each lends about its equity, so that losses die out slowly."""
    rng = np.random.default_rng(0)
    sizes = rng.lognormal(0, 1, BANKS)
    pairs = np.unique(rng.choice(BANKS, (3 * EXPOSURES, 2), p=sizes / sizes.sum()), axis=0)
    pairs = rng.permutation(pairs[pairs[:, 0] != pairs[:, 1]])[:EXPOSURES]
    amounts, ids = rng.lognormal(0, 1, EXPOSURES), np.array([f"B{n:04}" for n in range(BANKS)])
    borrowed, lent = (np.bincount(side, amounts, BANKS) for side in pairs.T)
    equity = (lent + 1) * rng.lognormal(0.2, 0.4, BANKS)
    folder.mkdir()
    edges = {"borrower": ids[pairs[:, 0]], "lender": ids[pairs[:, 1]], "amount": amounts}
    pd.DataFrame(edges).to_csv(folder / "edges.csv", index=False)
    sheets = {"entity_id": ids, "date": "2024-12-31", "assets": 12 * equity + lent + borrowed}
    pd.DataFrame(sheets | {"equity": equity}).to_csv(folder / "balance_sheets.csv", index=False)
    return folder


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        warm_up(scratch)
        market = write_market(scratch / "market")
        ours = measure_build(market, market / "tailhouse.duckdb", {"measures": ["contagion"]})
        qr = measure_build(real_study("us-financials"), scratch / "qr.duckdb", {"measures": ["qr"]})
        with tailhouse.connect(market) as warehouse:
            print(warehouse.sql("select method, count(*), avg(impact) from contagion group by 1"))
    claim = f"the whole build takes {ours.seconds:.0f} s, and the [qr] build {qr.seconds:.0f} s"
    sys.exit(not verdict(claim, ours.seconds < qr.seconds))


if __name__ == "__main__":
    main()
