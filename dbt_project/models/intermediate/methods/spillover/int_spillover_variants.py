from typing import Any

import pyarrow as pa

from tailhouse.fitting.fit_table import FitTable
from tailhouse.fitting.jobs import run_job
from tailhouse.fitting.schemas import DATE, NUMBER, TEXT
from tailhouse_models.methods.spillover import variants


def model(dbt: Any, session: Any) -> pa.RecordBatchReader:
    dbt.config(materialized="fits")
    schema = pa.schema(
        {
            "method": TEXT,
            "date": DATE,
            "entity_id": TEXT,
            "source_ids": pa.list_(TEXT),
            "weights": pa.list_(NUMBER),
        }
    )
    table, panel = FitTable(dbt, session, schema), dbt.ref("int_panel")
    return run_job(variants.FITS, table, panel, dbt.ref("stg_settings"))
