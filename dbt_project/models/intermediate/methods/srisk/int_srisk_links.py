from typing import Any

import pyarrow as pa

from tailhouse.fitting import schemas
from tailhouse.fitting.fit_table import FitTable
from tailhouse.fitting.jobs import run_job
from tailhouse_models.methods.srisk import links


def model(dbt: Any, session: Any) -> pa.RecordBatchReader:
    dbt.config(materialized="fits")
    table = FitTable(dbt, session, schemas.COVAR)
    return run_job(links.COVAR, table, dbt.ref("int_panel"), dbt.ref("stg_settings"))
