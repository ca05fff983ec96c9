"""CoVaR with all the others at their VaR, by network and by linear quantile regression."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from tailhouse_models.core.arrays import Floats, Ints, Rows, joined
from tailhouse_models.core.jobs import Job
from tailhouse_models.core.notes import Results, note
from tailhouse_models.core.options import Options
from tailhouse_models.core.panel import Panel
from tailhouse_models.core.seeds import generator_for
from tailhouse_models.methods.nnqr.ensemble import Ensemble, Spec, train
from tailhouse_models.methods.nnqr.schedule import LAG, Fit, tasks
from tailhouse_models.solvers.regressions import fit_full, fit_windows, predict

# A longer `full` sample takes fewer epochs, so that it sees as many rows as one this long.
FULL_ROWS = 1000


def fit_rows(part: Panel, options: Options, fit: Fit) -> Results:
    """CoVaR rows, which have no source, and a row for each source's effect |∂CoVaR/∂VaR|."""
    rows = [
        {"level": fit.level, "method": method, "sample": sample, **figures}
        for target in fit.institutions
        for sample, method, figures in _target_rows(part, options, fit, target)
    ]
    if sum(own["method"] == "qr" for own in rows) < len(fit.institutions) * len(fit.serves):
        return [*joined(rows), note("no_linear_rival")]
    return joined(rows)


def _target_rows(
    part: Panel, options: Options, fit: Fit, target: int
) -> Iterator[tuple[str, str, Rows]]:
    sources = np.array([i for i in fit.institutions if i != target])
    ids = np.array(part.ids, object)
    ensemble = _ensemble(part, options, fit, sources, target)
    planes = _planes(part, fit, sources, target)
    for sample, periods in fit.serves.items():
        cells = np.ix_(sources, periods)
        distress, realised = part.distress[fit.level, sample][cells].T, part.returns[cells].T
        key = {"entity_id": ids[target : target + 1].repeat(len(periods))}
        key["date"] = part.dates[periods]

        covar, effects = ensemble.predict_with_effects(distress)
        yield sample, "nnqr", {**key, "covar": covar, "fitted_quantile": ensemble.predict(realised)}
        edges = {name: np.tile(column, len(sources)) for name, column in key.items()}
        edges["source_id"] = ids[sources].repeat(len(periods))
        yield sample, "nnqr", {**edges, "effect": np.abs(effects).T.ravel()}
        if np.isfinite(plane := planes[sample]).all():
            covar, fitted = predict(plane, distress), predict(plane, realised)
            yield sample, "qr", {**key, "covar": covar, "fitted_quantile": fitted}


def _ensemble(part: Panel, options: Options, fit: Fit, sources: Ints, target: int) -> Ensemble:
    spec = Spec.of(options.nnqr)
    if fit.is_full and len(fit.training) > FULL_ROWS:
        spec = replace(spec, epochs=math.ceil(spec.epochs * FULL_ROWS / len(fit.training)))
    last_date = str(part.dates[fit.training[-1]])
    rng = generator_for(options.seed, "nnqr", part.ids[target], fit.level, last_date)
    x, y = part.returns[np.ix_(sources, fit.training)].T, part.returns[target, fit.training]
    return train(x, y, fit.level, spec, rng)


def _planes(part: Panel, fit: Fit, sources: Ints, target: int) -> dict[str, Floats]:
    """The linear coefficients, by sample. As in all of `qr`, each period has its own window."""
    if fit.is_full:
        x, y = part.returns[sources].T, part.returns[target]
        return {"full": fit_full(x, y, [fit.level])[0]}
    ends = {sample: periods - LAG[sample] for sample, periods in fit.serves.items()}
    span = slice(fit.training[0], max(end[-1] for end in ends.values()) + 1)
    x, y = part.returns[sources, span].T, part.returns[target, span]
    windows = fit_windows(x, y, fit.level, len(fit.training))
    return {sample: windows[end - span.start] for sample, end in ends.items()}


COVAR = Job(tasks, fit_rows, ("seed", "nnqr"))
