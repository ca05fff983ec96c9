from typing import Any

import pyarrow as pa

from tailhouse.fitting import schemas
from tailhouse.fitting.fit_table import FitTable
from tailhouse.fitting.jobs import run_job
from tailhouse_models.methods.fhs import groups


def model(dbt: Any, session: Any) -> pa.RecordBatchReader:
    dbt.config(materialized="fits")
    table = FitTable(dbt, session, pa.unify_schemas([schemas.VAR, schemas.COVAR]))
    return run_job(groups.TAILS, table, dbt.ref("int_group_panel"), dbt.ref("stg_settings"))
