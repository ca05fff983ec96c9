from typing import Any

import pyarrow as pa

from tailhouse.fitting.fit_table import FitTable
from tailhouse.fitting.graphs import NODES, graph_work
from tailhouse.fitting.jobs import read_settings
from tailhouse_models.analysis.network.analysis import node_rows


def model(dbt: Any, session: Any) -> pa.RecordBatchReader:
    dbt.config(materialized="fits")
    settings = read_settings(dbt.ref("stg_settings"))
    work = graph_work(node_rows, dbt.ref("int_graphs"), settings.seed, holds_gil=True)
    return FitTable(dbt, session, NODES).update(work, settings)
