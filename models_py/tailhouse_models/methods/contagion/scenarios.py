"""Each bank's failure in turn, and the study's own scenarios, as rows.

A row's `part` says what it is: an `edge` of an estimated network, a `bank`, a `scenario`, or a
bank's loss in a `round`.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from tailhouse_models.core.arrays import Floats, Rows
from tailhouse_models.core.notes import Note, Results, note
from tailhouse_models.core.options import Options
from tailhouse_models.core.seeds import generator_for
from tailhouse_models.core.work import Work
from tailhouse_models.methods.contagion.estimation import maximum_entropy, minimum_density
from tailhouse_models.methods.contagion.market import TOLERANCE, Links, Market
from tailhouse_models.methods.contagion.rules import (
    RULES,
    Banks,
    UnsettledError,
    final_losses,
    rounds,
)

DENSEST, SPARSEST = "interbank_max_entropy", "interbank_min_density"
MOST_NODES = 300  # of an estimated network whose edges are stored
MOST_CELLS = 40_000  # banks, times the single failures whose rounds are stored
MOST_ROUNDS = 20  # that are stored apart
SETTINGS = (
    "seed",
    "contagion.draws",
    "contagion.loss_given_default",
    "contagion.outside_recovery",
    "contagion.interbank_recovery",
)

Scenarios = Mapping[str, Mapping[str, float]]  # each bank's lost share of equity; 1 fails it


@dataclass(frozen=True)
class Case:
    market: Market
    network: str
    methods: tuple[str, ...]
    is_latest: bool  # then the rounds of single failures are kept too


def contagion_work(markets: Sequence[Market], scenarios: Scenarios, options: Options) -> Work:
    """The markets of one network come in the order of their dates."""
    cases: list[tuple[Market, str, tuple[str, ...]]] = []
    for market in markets:
        if isinstance(market.exposures, Links):
            cases += [(market, market.exposures.network, (method,)) for method in RULES]
        else:  # all methods together, since estimating takes longest
            cases += [(market, network, tuple(RULES)) for network in (DENSEST, SPARSEST)]
    latest = {network: market for market, network, _ in cases}
    tasks = [
        Case(market, network, own, market is latest[network]) for market, network, own in cases
    ]
    return Work(fit, tasks, (scenarios, options.only(SETTINGS)))


def fit(case: Case, scenarios: Scenarios, options: Options) -> Results:
    market, chosen = case.market, options.contagion
    key = {"network": case.network, "date": market.date, "known_on": market.known_on}
    recoveries = chosen.loss_given_default, chosen.outside_recovery, chosen.interbank_recovery
    draws = [Banks(own, market.equity, market.assets, *recoveries) for own in _loans(case, options)]
    results = [] if isinstance(market.exposures, Links) else [_edges(case, draws[0])]
    for method in case.methods:
        if method == "clearing" and (reason := _why_not_clearing(case, draws[0])):
            results.append(reason)
            continue
        try:
            results += [rows | {"method": method} for rows in _run(case, draws, method, scenarios)]
        except UnsettledError:
            results.append(note("unsettled_contagion", network=case.network, method=method))
    return [own if isinstance(own, Note) else key | own for own in results]


def _loans(case: Case, options: Options) -> Iterator[csr_array]:
    given, n = case.market.exposures, len(case.market.ids)
    if isinstance(given, Links):
        yield csr_array((given.amounts, (given.lenders, given.borrowers)), (n, n))
        return
    totals = given.balanced()
    if case.network == DENSEST:
        yield csr_array(maximum_entropy(totals.loans, totals.debts)[:n, :n])
        return
    for draw in range(options.contagion.draws):
        rng = generator_for(options.seed, case.network, str(case.market.date), draw)
        yield csr_array(minimum_density(totals.loans, totals.debts, rng)[:n, :n])


def _edges(case: Case, banks: Banks) -> Rows | Note:
    if len(case.market.ids) > MOST_NODES:
        return note("estimate_not_stored", network=case.network, most=MOST_NODES)
    ids, links = np.array(case.market.ids, object), banks.loans.tocoo()
    ends = {"source_id": ids[links.col], "entity_id": ids[links.row]}
    return {"part": "edge", **ends, "loss": links.data}


def _why_not_clearing(case: Case, banks: Banks) -> Note | None:
    room, borrowed = TOLERANCE * banks.assets, banks.loans.sum(axis=0)
    faults = {
        "clearing_needs_assets": np.isnan(banks.assets),
        "loans_above_assets": banks.lent > banks.assets + room,
        "debts_above_liabilities": borrowed > banks.assets - banks.equity + room,
    }
    for reason, is_faulty in faults.items():
        if is_faulty.any():
            first = case.market.ids[is_faulty.argmax()]
            return note(reason, network=case.network, first=first, banks=int(is_faulty.sum()))
    return None


class Outcome:
    """Of some scenarios, against one with no shock, in which only banks without equity fail."""

    def __init__(self, banks: Banks, method: str, shocks: Floats, weights: Floats) -> None:
        calm = final_losses(banks, method, np.zeros((len(shocks), 1)))
        losses = final_losses(banks, method, shocks)
        self.stress, before = banks.stress(losses), banks.stress(calm)
        is_spared = shocks < 1
        self.impact = weights @ np.maximum(self.stress - np.minimum(before + shocks, 1), 0)
        self.others_failed = ((self.stress == 1) & (before < 1) & is_spared).sum(axis=0)
        self.shock = np.maximum(banks.equity, 0) @ shocks
        self.spread = np.maximum((losses - calm).sum(axis=0) - self.shock, 0)


def _run(case: Case, draws: list[Banks], method: str, scenarios: Scenarios) -> Iterator[Rows]:
    """The first draw gives the figures, and all give their range."""
    ids, weights = np.array(case.market.ids, object), case.market.weights
    n, own = len(ids), {k: v for k, v in scenarios.items() if not v.keys().isdisjoint(ids)}
    named = np.array([[losses.get(bank, 0.0) for losses in own.values()] for bank in ids])
    shocks = np.hstack([np.eye(n), named])
    kinds, names = np.repeat(["bank", "study"], [n, len(own)]), np.array([*ids, *own], object)

    first = Outcome(draws[0], method, shocks, weights)
    others = (Outcome(banks, method, shocks, weights).impact for banks in draws[1:])
    impacts = np.array([first.impact, *others])
    figures = {"impact": first.impact, "others_failed": first.others_failed}
    if case.network == SPARSEST:
        figures |= {"impact_low": impacts.min(axis=0), "impact_high": impacts.max(axis=0)}
    yield {
        "part": "bank",
        "entity_id": ids,
        "vulnerability": np.clip((first.stress[:, :n].sum(axis=1) - 1) / (n - 1), 0, 1),
        **{name: values[:n] for name, values in figures.items()},
    }
    labels = {"scenario_kind": kinds, "scenario": names}
    yield {"part": "scenario", **labels, **figures, "shock": first.shock, "loss": first.spread}

    worst = np.argsort(-first.impact[:n].round(12), kind="stable")[
        : MOST_CELLS // n * case.is_latest
    ]
    kept = np.concatenate([worst, n + np.arange(len(own))])
    for rows, scenario in _losses_by_round(draws[0], method, shocks[:, kept], ids):
        yield rows | {name: values[kept[scenario]] for name, values in labels.items()}


def _losses_by_round(
    banks: Banks, method: str, shocks: Floats, ids: np.ndarray
) -> Iterator[tuple[Rows, np.ndarray]]:
    """The last round that is stored holds all later ones too."""
    if not shocks.size:
        return
    so_far, had_failed = np.zeros(shocks.shape), np.zeros(shocks.shape, bool)
    for number, (running, latest) in enumerate(rounds(banks, method, shocks)):
        losses = so_far.copy()
        losses[:, running] = latest
        if number == MOST_ROUNDS:
            losses = final_losses(banks, method, shocks)
        stress = banks.stress(losses)
        fails = (stress == 1) & ~had_failed
        cells = np.nonzero((losses > so_far) | fails)
        figures = {"loss": losses - so_far, "stress": stress, "fails": fails}
        rows = {"part": "round", "round": number, "entity_id": ids[cells[0]]}
        yield rows | {name: values[cells] for name, values in figures.items()}, cells[1]
        if number == MOST_ROUNDS:
            return
        so_far, had_failed = losses, stress == 1
