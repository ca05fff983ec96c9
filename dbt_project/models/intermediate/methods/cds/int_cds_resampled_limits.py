from typing import Any

import pyarrow as pa

from tailhouse.fitting.fit_table import FitTable
from tailhouse.fitting.jobs import read_settings
from tailhouse.fitting.schemas import DATE, PAIR, TEXT, numbers
from tailhouse_models.core.work import Work
from tailhouse_models.methods.cds.resampling import RankWindows, independence_limits

LIMITS = pa.schema({"network": TEXT, "date": DATE, **PAIR, **numbers("low", "high")})


def model(dbt: Any, session: Any) -> pa.RecordBatchReader:
    dbt.config(materialized="fits")
    table, settings = FitTable(dbt, session, LIMITS), read_settings(dbt.ref("stg_settings"))
    if settings.cds.significance != "resample":
        return table.clear()
    nodes = dbt.ref("int_cds_nodes").filter("ranks is not null")
    graphs = nodes.aggregate(
        "network, date, list(entity_id order by entity_id), list(ranks order by entity_id)"
    )
    windows = [RankWindows(*graph) for graph in graphs.fetchall()]
    return table.update(Work(independence_limits, windows, (settings.seed,)), settings)
