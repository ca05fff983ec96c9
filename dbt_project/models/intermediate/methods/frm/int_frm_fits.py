from typing import Any

import pyarrow as pa

from tailhouse.fitting.fit_table import FitTable
from tailhouse.fitting.jobs import run_job
from tailhouse.fitting.schemas import COUNT, DATE, NUMBER, TEXT, numbers
from tailhouse_models.methods.frm import meter


def model(dbt: Any, session: Any) -> pa.RecordBatchReader:
    dbt.config(materialized="fits")
    schema = pa.schema(
        {
            "entity_id": TEXT,
            "date": DATE,
            "level": NUMBER,
            "loss": TEXT,
            **numbers("penalty", "gacv"),
            "n_predictors": COUNT,
            "source_ids": pa.list_(TEXT),
            "slopes": pa.list_(NUMBER),
            **numbers("fitted", "coevar", "evar", "es"),
        }
    )
    table = FitTable(dbt, session, schema)
    return run_job(meter.FITS, table, dbt.ref("int_panel"), dbt.ref("stg_settings"))
