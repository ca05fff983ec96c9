from typing import Any

import pyarrow as pa

from tailhouse.dbt import schemas
from tailhouse.dbt.fit_table import FitTable
from tailhouse.dbt.fitting import run_job
from tailhouse_models.methods.qr import filtered


def model(dbt: Any, session: Any) -> pa.RecordBatchReader:
    dbt.config(materialized="incremental")
    own_var = dbt.ref("int_var_filtered")
    return run_job(
        filtered.COVAR,
        FitTable(dbt, session, schemas.COVAR),
        dbt.ref("int_panel"),
        dbt.ref("stg_settings"),
        distress=own_var.select("entity_id, date, level, sample, var as value"),
    )
