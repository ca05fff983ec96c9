from typing import Any

import pyarrow as pa

from tailhouse.dbt.arrow import stream
from tailhouse.dbt.fitting import read_settings
from tailhouse.dbt.graphs import STAGES, read_graphs
from tailhouse.dbt.workers import fit_each
from tailhouse_models.network.analysis import stage_rows


def model(dbt: Any, session: Any) -> pa.RecordBatchReader:
    settings = read_settings(dbt.ref("stg_settings"))
    return stream(fit_each(stage_rows, read_graphs(dbt.ref("int_graphs")), settings), STAGES)
