"""Model selection: train from each year's start, and validate on the periods that follow."""

from dataclasses import replace
from typing import Any

import numpy as np

from tailhouse_models.core.arrays import Floats, Rows
from tailhouse_models.core.jobs import Job, Planned, Task
from tailhouse_models.core.notes import note
from tailhouse_models.core.options import Options
from tailhouse_models.core.panel import Panel
from tailhouse_models.core.seeds import generator_for
from tailhouse_models.methods.nnqr.ensemble import SPEC_SETTINGS, Spec, trainer
from tailhouse_models.methods.nnqr.schedule import has_traded_window
from tailhouse_models.solvers.quantile_regression import tick_loss
from tailhouse_models.solvers.regressions import fit_full, predict

MOST_TRAINING = 250
TRAINING_PER_VALIDATION = 5

# Activation, layers, dropout, penalty and its L2 share, in the order of the paper's table.
PAPER = (
    ("relu", (5,), 0, 0, 0),
    ("relu", (5,), 0, 0.001, 0),
    ("relu", (5,), 0, 0.001, 0.25),
    ("relu", (5,), 0.1, 0, 0),
    ("relu", (5,), 0.1, 0.001, 0.25),
    ("relu", (5, 2), 0.1, 0, 0),
    ("relu", (3, 3), 0.1, 0, 0),
    ("relu", (10,), 0.1, 0, 0),
    ("tanh", (2,), 0, 0, 0),
    ("tanh", (5,), 0, 0, 0),
)
PAPER_EPOCHS = 50
UNITS = (1, 2, 5, 10)
EPOCHS = (10, 25, 50, 100)
DROPOUTS = (0, 0.1, 0.2, 0.3, 0.5)
PENALTIES = (0.0001, 0.001, 0.01)
L2_SHARES = (0, 0.25, 1)


def candidates(default: Spec) -> dict[tuple[str, str], Spec]:
    """Each network by its family and name."""
    specs = {("default", "default"): default}
    for number, (activation, layers, dropout, penalty, l2_share) in enumerate(PAPER, 1):
        spec = replace(default, layers=layers, activation=activation, epochs=PAPER_EPOCHS)
        spec = replace(spec, dropout=dropout, penalty=penalty, l2_share=l2_share)
        specs["paper", f"paper_{number:02}"] = spec
    specs |= {("units", f"units_{n}"): replace(default, layers=(n,)) for n in UNITS}
    specs |= {("epochs", f"epochs_{n}"): replace(default, epochs=n) for n in EPOCHS}
    specs |= {("dropout", f"dropout_{p}"): replace(default, dropout=p) for p in DROPOUTS}
    return specs | {
        ("penalty", f"penalty_{size}_l2_{share}"): replace(default, penalty=size, l2_share=share)
        for size in PENALTIES
        for share in L2_SHARES
    }


def trials(panel: Panel, options: Options) -> Planned[None]:
    """Each is of a target and then its sources, over training and then validation."""
    if not options.nnqr.model_selection:
        return []
    training = _training_length(options)
    length = training + max(1, training // TRAINING_PER_VALIDATION)
    is_traded = has_traded_window(panel.returns, training)
    found: list[Task[None]] = []
    for start in np.unique(panel.dates.astype("datetime64[Y]"), return_index=True)[1]:
        # The first date of a study of prices has no return.
        start += not np.isfinite(panel.returns[:, start]).any()
        periods = slice(start, start + length)
        institutions = [
            i
            for i in panel.institutions
            if np.isfinite(panel.returns[i, periods]).sum() == length
            and is_traded[i, start + training - 1]
            and panel.is_among_largest(i, options.pairwise_limit)[start]
        ]
        if len(institutions) > 1:
            found += [
                Task([j, *(i for i in institutions if i != j)], periods, None) for j in institutions
            ]
    return found or [note("no_neural_selection")]


def trial_rows(part: Panel, options: Options, plan: None) -> list[Rows]:
    """Each specification's summed losses and breaches, in and out of sample."""
    level, n = options.levels[0], _training_length(options)
    x, y, entity_id, date = part.returns[1:].T, part.returns[0], part.ids[0], part.dates[0]
    specs = candidates(Spec.of(options.nnqr))
    train, quantiles = trainer(x[:n], y[:n], level), {}
    for spec in set(specs.values()):
        # One seed for all, so that less of their difference is chance.
        rng = generator_for(options.seed, "nnqr selection", entity_id, level, str(date))
        quantiles[spec] = train(spec, rng).predict(x)

    rows = [
        {"family": family, "spec": name, **_traits(spec), **_scores(y, quantiles[spec], n, level)}
        for (family, name), spec in specs.items()
    ]
    linear = predict(fit_full(x[:n], y[:n], [level])[0], x)
    if np.isfinite(linear).all():
        rows.append({"family": "linear", "spec": "linear", **_scores(y, linear, n, level)})
    baseline = tick_loss(y - np.quantile(y[:n], level), level)
    shared = {"entity_id": entity_id, "date": np.full(len(rows), date), "level": level}
    shared |= {"n": len(y) - n, "training_n": n}
    shared |= {"baseline_loss": baseline[n:].sum(), "training_baseline_loss": baseline[:n].sum()}
    return [shared | {name: np.array([row.get(name) for row in rows]) for name in rows[0]}]


def _training_length(options: Options) -> int:
    return min(options.window, MOST_TRAINING)


def _traits(spec: Spec) -> dict[str, Any]:
    return {
        "layers": ", ".join(map(str, spec.layers)),
        "units": sum(spec.layers),
        "activation": spec.activation,
        "epochs": spec.epochs,
        "dropout": spec.dropout,
        "penalty": spec.penalty,
        "l2_share": spec.l2_share,
    }


def _scores(y: Floats, quantiles: Floats, n: int, level: float) -> dict[str, Any]:
    # A linear fit passes through some training points, which rounding must not turn to breaches.
    losses, is_breach = tick_loss(y - quantiles, level), y < quantiles - 1e-12
    return {
        "loss": losses[n:].sum(),
        "violations": is_breach[n:].sum(),
        "training_loss": losses[:n].sum(),
        "training_violations": is_breach[:n].sum(),
    }


TRIALS = Job(trials, trial_rows, ("levels", "window", "seed", *SPEC_SETTINGS))
