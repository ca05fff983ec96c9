"""The GARCH kernel against arch, on every window that a build of us-financials fits."""

import sys
import time
from collections.abc import Iterator

import numpy as np
import pandas as pd
from arch import arch_model
from scipy import stats
from threadpoolctl import threadpool_limits

from harness import real_study, verdict
from tailhouse_models.core.arrays import Floats
from tailhouse_models.core.refits import LONGEST_TRAINING
from tailhouse_models.solvers.garch import Garch, fit_garch

WINDOW, STEP = 250, 62


def windows() -> Iterator[Floats]:
    """In per cent, which arch's optimiser needs."""
    prices = pd.read_csv(real_study("us-financials") / "prices.csv", index_col="date")
    prices = prices[prices.diff().fillna(1).ne(0).any(axis=1)]  # without the padded holidays
    for _, series in (100 * np.log(prices.where(prices > 0)).diff()[1:]).items():
        returns = series.dropna().to_numpy()
        for stop in range(WINDOW, len(returns), STEP):
            yield returns[max(0, stop - LONGEST_TRAINING) : stop]


def log_likelihood(garch: Garch, returns: Floats) -> float:
    return float(stats.norm.logpdf(returns, garch.mu, garch.volatility(returns)[:-1]).sum())


def main() -> bool:
    """arch can end beyond its own limit of α + γ/2 + β ≤ 1, where the likelihood is higher.

    The verdict lowers its β to that limit. The share without doing so is printed too.
    """
    fit_garch(next(windows()))  # compiles it
    ours = theirs = 0.0
    leads = []
    for returns in windows():
        options = {"disp": "off", "backcast": returns.var(), "show_warning": False}
        start = time.process_time()
        fit = fit_garch(returns)
        between = time.process_time()
        twin = arch_model(returns, o=1).fit(**options)
        ours, theirs = ours + between - start, theirs + time.process_time() - between
        mu, omega, alpha, gamma, beta = twin.params
        held = Garch(mu, omega, alpha, gamma, min(beta, 1 - alpha - gamma / 2), returns.var())
        rivals = np.array([twin.loglikelihood, log_likelihood(held, returns)])
        leads.append((log_likelihood(fit, returns) - rivals) / len(returns))

    unheld, as_good = np.mean(np.array(leads) >= -1e-6, axis=0)
    print(f"{len(leads):,} fits: {1e3 * ours / len(leads):.2f} ms each, and arch ", end="")
    print(f"{1e3 * theirs / len(leads):.1f} ms. As likely as arch's as it ends: {unheld:.2%}.")
    claims = {
        f"{theirs / ours:.0f} times as fast, for 30": theirs >= 30 * ours,
        f"as likely as arch's within its limit in {as_good:.2%}, for 99.5%": bool(as_good >= 0.995),
    }
    verdicts = [verdict(claim, holds) for claim, holds in claims.items()]
    return all(verdicts)


if __name__ == "__main__":
    with threadpool_limits(1):
        sys.exit(not main())
