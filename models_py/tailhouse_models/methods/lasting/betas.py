"""Each institution's lasting beta on each date, and the error of its latest."""

from collections.abc import Iterator

import numpy as np

from tailhouse_models.core.arrays import Rows
from tailhouse_models.core.lasting import FEWEST_SHARED, lasting_errors, lasting_paths
from tailhouse_models.core.options import Options
from tailhouse_models.core.panel import Panel
from tailhouse_models.core.seeds import generator_for


def dated_betas(panel: Panel, options: Options) -> Iterator[Rows]:
    """Rows with a `date`, as known at its close, and rows with a `draw` and its `error`."""
    if panel.system is None or not panel.institutions or len(panel.dates) < 2:
        return
    firms, frequency = list(panel.institutions), options.frequency
    returns, system = panel.returns[firms, :-1], panel.returns[panel.system, :-1]
    paths = lasting_paths(returns, system, frequency, min(FEWEST_SHARED[frequency], options.window))
    is_known = (panel.is_alive[firms] & panel.is_alive[panel.system])[:, :-1]
    is_known &= np.isfinite(paths.beta)
    generator, draws = generator_for(options.seed, "lasting"), options.bootstrap.draws
    errors = lasting_errors(returns, system, frequency, generator, draws).beta
    for i, (firm, own) in enumerate(zip(firms, is_known, strict=True)):
        key = {"entity_id": panel.ids[firm]}
        figures = {"beta": paths.beta[i, own], "correlation": paths.correlation[i, own]}
        yield key | {"date": panel.dates[:-1][own]} | figures
        if own[-1]:
            yield key | {"draw": np.arange(draws), "error": errors[i]}
