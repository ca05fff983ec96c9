from typing import Any

import pyarrow as pa

from tailhouse.dbt.fitting import run_job
from tailhouse.dbt.schemas import DATE, NUMBER, TEXT
from tailhouse_models.spillover import monthly


def model(dbt: Any, session: Any) -> pa.RecordBatchReader:
    schema = pa.schema(
        {
            "method": TEXT,
            "date": DATE,
            "entity_id": TEXT,
            "source_ids": pa.list_(TEXT),
            "weights": pa.list_(NUMBER),
            "absorption_ratio": NUMBER,
            "reason": TEXT,
        }
    )
    return run_job(monthly.FITS, schema, dbt.ref("int_panel"), dbt.ref("stg_settings"))
