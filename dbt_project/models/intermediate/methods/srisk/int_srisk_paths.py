from typing import Any

import pyarrow as pa

from tailhouse.fitting.fit_table import FitTable
from tailhouse.fitting.jobs import run_job
from tailhouse.fitting.schemas import COUNT, DATE, TEXT, numbers
from tailhouse_models.methods.srisk import simulation


def model(dbt: Any, session: Any) -> pa.RecordBatchReader:
    dbt.config(materialized="fits")
    schema = pa.schema(
        {"entity_id": TEXT, "date": DATE, "crises": COUNT, **numbers("lrmes", "std_error")}
    )
    table, panel = FitTable(dbt, session, schema), dbt.ref("int_panel")
    return run_job(simulation.FITS, table, panel, dbt.ref("stg_settings"))
