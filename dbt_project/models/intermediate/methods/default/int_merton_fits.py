from typing import Any

import pyarrow as pa

from tailhouse.fitting.fit_table import FitTable
from tailhouse.fitting.jobs import run_job
from tailhouse.fitting.schemas import DATE, TEXT, numbers
from tailhouse_models.methods.default import merton


def model(dbt: Any, session: Any) -> pa.RecordBatchReader:
    dbt.config(materialized="fits")
    schema = pa.schema(
        {
            "entity_id": TEXT,
            "date": DATE,
            **numbers("distance_to_default", "default_probability", "asset_value"),
            **numbers("asset_volatility", "market_cap", "volatility", "debt"),
        }
    )
    table, panel = FitTable(dbt, session, schema), dbt.ref("int_panel")
    return run_job(
        merton.FITS, table, panel, dbt.ref("stg_settings"), figures=dbt.ref("int_credit_terms")
    )
