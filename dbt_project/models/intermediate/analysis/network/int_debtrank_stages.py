from typing import Any

import pyarrow as pa

from tailhouse.fitting.fit_table import FitTable
from tailhouse.fitting.graphs import STAGES, graph_work
from tailhouse.fitting.jobs import read_settings
from tailhouse_models.analysis.network.analysis import stage_rows


def model(dbt: Any, session: Any) -> pa.RecordBatchReader:
    dbt.config(materialized="fits")
    work = graph_work(stage_rows, dbt.ref("int_graphs"))
    return FitTable(dbt, session, STAGES).update(work, read_settings(dbt.ref("stg_settings")))
