from typing import Any

import pyarrow as pa

from tailhouse.fitting.fit_table import FitTable
from tailhouse.fitting.jobs import run_job
from tailhouse.fitting.schemas import DATE, NUMBER
from tailhouse_models.methods.stress import turbulence


def model(dbt: Any, session: Any) -> pa.RecordBatchReader:
    dbt.config(materialized="fits")
    schema = pa.schema({"date": DATE, "value": NUMBER})
    table, panel = FitTable(dbt, session, schema), dbt.ref("int_panel")
    return run_job(turbulence.FITS, table, panel, dbt.ref("stg_settings"))
