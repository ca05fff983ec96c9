from typing import Any

import pyarrow as pa

from tailhouse.fitting.fit_table import FitTable
from tailhouse.fitting.jobs import run_job
from tailhouse.fitting.schemas import COUNT, DATE, TEXT, numbers
from tailhouse_models.methods.fhs import horizons


def model(dbt: Any, session: Any) -> pa.RecordBatchReader:
    dbt.config(materialized="fits")
    figures = numbers("level", "var", "es", "root_of_time_var", "contribution", "exposure")
    figures |= numbers("contribution_covar", "exposure_covar")
    schema = pa.schema({"entity_id": TEXT, "date": DATE, "horizon": COUNT, **figures})
    table = FitTable(dbt, session, schema)
    return run_job(horizons.TAILS, table, dbt.ref("int_panel"), dbt.ref("stg_settings"))
