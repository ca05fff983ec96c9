"""CoVaR with all the others at their VaR, by network and by linear quantile regression."""

import math
from dataclasses import replace
from functools import reduce

import numpy as np

from tailhouse_models.core.arrays import Flags, Floats, Ints, Rows
from tailhouse_models.core.jobs import Job
from tailhouse_models.core.notes import Note, Results, note
from tailhouse_models.core.options import Options
from tailhouse_models.core.panel import Panel
from tailhouse_models.core.seeds import generator_for
from tailhouse_models.methods.nnqr.ensemble import SPEC_SETTINGS, Ensemble, Spec, train
from tailhouse_models.methods.nnqr.schedule import LAG, Fit, tasks
from tailhouse_models.solvers.regressions import fit_full, fit_windows, predict

# A longer `full` sample takes fewer epochs, so that it sees as many rows as one this long.
FULL_ROWS = 1000


def fit_rows(part: Panel, options: Options, fit: Fit) -> Results:
    """CoVaR rows, which have no source, and a row for each source's effect |∂CoVaR/∂VaR|."""
    everyone = np.array(fit.institutions)
    sources = [np.delete(everyone, target) for target in everyone]
    ensembles = [_ensemble(part, options, fit, sources[i], i) for i in everyone]
    planes = [_planes(part, fit, sources[i], i) for i in everyone]
    results: list[Rows | Note] = []
    for sample, periods in fit.serves.items():
        var, realised = part.distress[fit.level, sample][:, periods].T, part.returns[:, periods].T
        covar, fitted, linear, linear_fitted = np.empty((4, len(everyone), len(periods)))
        effects = np.zeros((len(everyone), *covar.shape))
        for i, (others, ensemble) in enumerate(zip(sources, ensembles, strict=True)):
            covar[i], slopes = ensemble.predict_with_effects(var[:, others])
            effects[i, others], fitted[i] = np.abs(slopes.T), ensemble.predict(realised[:, others])
            linear[i] = predict(planes[i][sample], var[:, others])
            linear_fitted[i] = predict(planes[i][sample], realised[:, others])
        fragility, hazard, adjusted = network_scores(effects, var.T, covar)

        ids, dates = np.array(part.ids, object), part.dates[periods]
        key = {"level": fit.level, "sample": sample, "method": "nnqr"}
        cells = {"entity_id": ids[:, None], "date": dates}
        figures = {"covar": covar, "fitted_quantile": fitted, "sfi": fragility, "shi": hazard}
        results.append(key | _flat(cells | figures, np.ones(len(ids), bool)))
        has_plane = np.array([np.isfinite(own[sample]).all() for own in planes])
        figures = {"covar": linear, "fitted_quantile": linear_fitted}
        results.append(key | {"method": "qr"} | _flat(cells | figures, has_plane))
        if not has_plane.all():
            results.append(note("no_linear_rival"))
        if fit.keeps_effects:
            cells = {"entity_id": ids[:, None, None], "source_id": ids[:, None], "date": dates}
            figures = {"effect": effects, "adjusted_effect": adjusted}
            results.append(key | _flat(cells | figures, ~np.eye(len(ids), dtype=bool)))
    return results


def network_scores(effects: Floats, var: Floats, covar: Floats) -> tuple[Floats, Floats, Floats]:
    """SFI, SHI and the adjusted effects, from (target, source, date) and each one's tails."""
    of_source, of_target = 1 + np.abs(var)[None], 1 + np.abs(covar)[:, None]
    received, sent = of_source * effects, of_target * effects
    # Added in one order, however many dates there are.
    return reduce(np.add, received.swapaxes(0, 1)), reduce(np.add, sent), of_target * received


def _flat(columns: Rows, is_kept: Flags) -> Rows:
    """Columns that broadcast together, as the rows at some of their leading places."""
    arrays = np.broadcast_arrays(*columns.values())
    return {name: array[is_kept].ravel() for name, array in zip(columns, arrays, strict=True)}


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


COVAR = Job(tasks, fit_rows, ("seed", *SPEC_SETTINGS))
