"""The distress insurance premium (Huang, Zhou and Zhu, 2009), and the chance of k defaults.

Plain sampling sees almost no large loss in a calm year. So the draws are dealt among several
shifts of the common factor, and weighted by the true density over the mixture's.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.special import ndtri

from tailhouse_models.core.arrays import Floats, Ints
from tailhouse_models.core.jobs import Job, Planned, Task
from tailhouse_models.core.moments import ROUNDING, centred
from tailhouse_models.core.notes import Results, note
from tailhouse_models.core.options import Options
from tailhouse_models.core.panel import Panel
from tailhouse_models.core.seeds import generator_for

SHIFTS = -np.arange(5.0)[:, None]  # in standard deviations


class Estimate(NamedTuple):
    value: Floats
    error: Floats


class Insured(NamedTuple):
    by_bank: Estimate
    total: Estimate
    at_least: Estimate  # the chance of 1, 2, ... defaults


def insure(
    chances: Floats, correlations: Floats, losses: Floats, threshold: float, normals: Floats
) -> Insured:
    """E[loss·1{all losses ≥ threshold}], under a Gaussian copula. `normals` is (draws, banks)."""
    sizes, axes = np.linalg.eigh(correlations)
    factor = axes[:, -1] * (np.sign(axes[:, -1].sum()) or 1)
    # The symmetric root moves little when the correlations do, and so then do the estimates.
    root = (axes * np.sqrt(np.maximum(sizes, 0))) @ axes.T
    draws = len(normals) - len(normals) % len(SHIFTS)
    shifted = normals[:draws] + np.repeat(SHIFTS, draws // len(SHIFTS), axis=0) * factor
    weights = len(SHIFTS) / np.exp(SHIFTS * (shifted @ factor) - SHIFTS**2 / 2).sum(axis=0)

    def estimate(sums: Floats, squares: Floats) -> Estimate:
        mean = sums / draws
        return Estimate(mean, np.sqrt(np.maximum(squares / draws - mean**2, 0) / (draws - 1)))

    defaults = shifted @ root < ndtri(chances)
    totals, counts = defaults @ losses, defaults.sum(axis=1)
    is_distress = totals >= threshold * (1 - ROUNDING)
    own, kept = defaults[is_distress] * losses, weights[is_distress]
    weighted = kept * totals[is_distress]
    by_count = [np.bincount(counts, w, len(chances) + 1) for w in (weights, weights**2)]
    return Insured(
        estimate(kept @ own, kept**2 @ own**2),
        estimate(weighted.sum(), weighted @ weighted),
        estimate(*(np.cumsum(sums[::-1], dtype=float)[-2::-1] for sums in by_count)),
    )


@dataclass(frozen=True)
class Months:
    ends: Ints
    intensities: Floats  # (N, months), NaN where a bank takes no part
    debts: Floats
    recoveries: Floats


def plan(panel: Panel, options: Options) -> Planned[Months]:
    if not panel.institutions:
        return
    firms, all_ends = np.array(panel.institutions), panel.month_ends()
    intensities = np.where(panel.is_alive, panel.figures["intensity"], np.nan)
    if (quoted := np.isfinite(intensities[firms]).sum(axis=0).max()) > options.default.size:
        yield note("premium_limited", of=quoted)
    if quoted and all_ends[-1] < options.window:
        yield note("no_premium_window")
    for block in panel.blocks():
        ends = all_ends[(all_ends >= max(block.start, options.window)) & (all_ends < block.stop)]
        own = intensities[np.ix_(firms, ends)]
        ranks = np.where(np.isfinite(own), panel.size_rank[np.ix_(firms, ends)], np.inf)
        own[ranks.argsort(axis=0).argsort(axis=0) >= options.default.size] = np.nan
        if (is_used := np.isfinite(own).any(axis=1)).any():
            start, cells = int(ends[0]) - options.window + 1, np.ix_(firms[is_used], ends)
            terms = (panel.figures[name][cells] for name in ("debt", "recovery"))
            months = Months(ends - start, own[is_used], *terms)
            yield Task(firms[is_used].tolist(), slice(start, int(ends[-1]) + 1), months)


def fit(part: Panel, options: Options, months: Months) -> Results:
    """Each bank keeps its own draws on every date, so that a change is never mere noise."""
    chosen, ids, results = options.default, np.array(part.ids, object), []
    streams = (generator_for(options.seed, "premium", bank) for bank in part.ids)
    normals = np.column_stack([rng.standard_normal(chosen.draws) for rng in streams])
    for month, end in enumerate(months.ends):
        rest, _, is_usable = centred(part.returns[:, end - options.window + 1 : end + 1])
        own = np.flatnonzero(is_usable & np.isfinite(months.intensities[:, month]))
        if len(own) < 2:
            continue
        units = rest[own] / np.linalg.norm(rest[own], axis=1, keepdims=True)
        chances, debts = -np.expm1(-months.intensities[own, month]), months.debts[own, month]
        has_debt = debts > 0
        losses = np.where(has_debt, (1 - months.recoveries[own, month]) * debts, 0)
        threshold = chosen.threshold * debts[has_debt].sum()
        by_bank, total, at_least = insure(
            chances, units @ units.T, losses, threshold, normals[:, own]
        )

        key = {"date": part.dates[end].item(), "banks": len(own)}
        figures = {"probability": np.minimum(at_least.value, 1), "std_error": at_least.error}
        results.append(key | {"at_least": 1 + np.arange(len(own)), **figures})
        if has_debt.sum() > 1:
            banks = {"entity_id": ids[own], "probability": chances, "debt": debts}
            banks |= {"premium": by_bank.value, "std_error": by_bank.error}
            whole = {"total": float(total.value), "total_error": float(total.error)}
            results.append(key | whole | {name: values[has_debt] for name, values in banks.items()})
    return results


FITS = Job(plan, fit, ("window", "seed", "default.draws", "default.threshold"))
