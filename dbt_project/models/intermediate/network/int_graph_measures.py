from functools import partial
from typing import Any

import pyarrow as pa

from tailhouse.dbt.arrow import stream
from tailhouse.dbt.fitting import read_settings
from tailhouse.dbt.graphs import NODES, read_graphs
from tailhouse.dbt.workers import fit_each
from tailhouse_models.network.analysis import node_rows


def model(dbt: Any, session: Any) -> pa.RecordBatchReader:
    settings = read_settings(dbt.ref("stg_settings"))
    analyse, graphs = partial(node_rows, seed=settings.seed), read_graphs(dbt.ref("int_graphs"))
    return stream(fit_each(analyse, graphs, settings, holds_gil=True), NODES)
