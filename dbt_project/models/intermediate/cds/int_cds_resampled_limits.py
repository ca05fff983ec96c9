from functools import partial
from typing import Any

import pyarrow as pa

from tailhouse.dbt.arrow import stream
from tailhouse.dbt.fitting import read_settings
from tailhouse.dbt.schemas import DATE, PAIR, TEXT, numbers
from tailhouse.dbt.workers import fit_each
from tailhouse_models.resampling import RankWindows, independence_limits

LIMITS = pa.schema({"network": TEXT, "date": DATE, **PAIR, **numbers("low", "high")})


def model(dbt: Any, session: Any) -> pa.RecordBatchReader:
    settings = read_settings(dbt.ref("stg_settings"))
    if settings.cds.significance != "resample":
        return stream([], LIMITS)
    nodes = dbt.ref("int_cds_nodes").filter("ranks is not null")
    graphs = nodes.aggregate(
        "network, date, list(entity_id order by entity_id), list(ranks order by entity_id)"
    )
    windows = [RankWindows(*graph) for graph in graphs.fetchall()]
    resample = partial(independence_limits, seed=settings.seed)
    return stream(fit_each(resample, windows, settings), LIMITS)
