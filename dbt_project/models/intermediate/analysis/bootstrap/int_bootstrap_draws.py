from typing import Any

import pyarrow as pa

from tailhouse.fitting.fit_table import FitTable
from tailhouse.fitting.jobs import run_job
from tailhouse.fitting.schemas import COUNT, NUMBER, TEXT
from tailhouse_models.analysis import bootstrap


def model(dbt: Any, session: Any) -> pa.RecordBatchReader:
    dbt.config(materialized="fits")
    schema = pa.schema({"entity_id": TEXT, "level": NUMBER, "draw": COUNT, "delta_covar": NUMBER})
    table = FitTable(dbt, session, schema)
    return run_job(bootstrap.CONTRIBUTIONS, table, dbt.ref("int_panel"), dbt.ref("stg_settings"))
