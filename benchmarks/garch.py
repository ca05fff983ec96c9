"""The GARCH kernel against arch, on every window that a build of us-financials fits."""

import sys
import time
from collections.abc import Iterator

import numpy as np
import pandas as pd
from arch import arch_model
from scipy import stats

from harness import real_study, verdict
from tailhouse_models.core.arrays import Floats
from tailhouse_models.core.refits import LONGEST_TRAINING
from tailhouse_models.solvers.garch import fit_garch

WINDOW, STEP = 250, 62


def windows() -> Iterator[Floats]:
    """In per cent, which arch's optimiser needs."""
    prices = pd.read_csv(real_study("us-financials") / "prices.csv", index_col="date")
    prices = prices[prices.diff().fillna(1).ne(0).any(axis=1)]  # without the padded holidays
    for _, series in (100 * np.log(prices.where(prices > 0)).diff()[1:]).items():
        returns = series.dropna().to_numpy()
        for stop in range(WINDOW, len(returns), STEP):
            yield returns[max(0, stop - LONGEST_TRAINING) : stop]


def main() -> bool:
    fit_garch(next(windows()))  # compiles it
    ours = theirs = 0.0
    leads = []
    for returns in windows():
        start = time.perf_counter()
        fit = fit_garch(returns)
        between = time.perf_counter()
        twin = arch_model(returns, o=1).fit(disp="off", backcast=returns.var(), show_warning=False)
        ours, theirs = ours + between - start, theirs + time.perf_counter() - between
        likelihood = stats.norm.logpdf(returns, fit.mu, fit.volatility(returns)[:-1]).sum()
        leads.append((likelihood - twin.loglikelihood) / len(returns))

    as_good, better = np.mean(np.array(leads) >= -1e-6), np.mean(np.array(leads) > 1e-6)
    print(f"{len(leads):,} fits: {1e3 * ours / len(leads):.2f} ms each, and arch ", end="")
    print(f"{1e3 * theirs / len(leads):.1f} ms. The kernel's optimum is higher in {better:.1%}.")
    claims = {
        f"{theirs / ours:.0f} times as fast, for 30": theirs >= 30 * ours,
        f"as likely as arch's in {as_good:.2%}, for 99.5%": bool(as_good >= 0.995),
    }
    verdicts = [verdict(claim, holds) for claim, holds in claims.items()]
    return all(verdicts)


if __name__ == "__main__":
    sys.exit(not main())
