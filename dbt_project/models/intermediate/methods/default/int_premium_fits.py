from typing import Any

import pyarrow as pa

from tailhouse.fitting.fit_table import FitTable
from tailhouse.fitting.jobs import run_job
from tailhouse.fitting.schemas import COUNT, DATE, TEXT, numbers
from tailhouse_models.methods.default import premium


def model(dbt: Any, session: Any) -> pa.RecordBatchReader:
    dbt.config(materialized="fits")
    schema = pa.schema(
        {
            "entity_id": TEXT,
            "date": DATE,
            "banks": COUNT,
            "at_least": COUNT,
            **numbers("probability", "debt", "premium", "std_error", "total", "total_error"),
        }
    )
    table, panel = FitTable(dbt, session, schema), dbt.ref("int_panel")
    return run_job(
        premium.FITS, table, panel, dbt.ref("stg_settings"), figures=dbt.ref("int_credit_terms")
    )
