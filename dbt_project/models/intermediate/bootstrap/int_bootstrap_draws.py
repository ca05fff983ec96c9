from typing import Any

import pyarrow as pa

from tailhouse.dbt.fitting import run_job
from tailhouse.dbt.schemas import COUNT, NUMBER, TEXT
from tailhouse_models import bootstrap


def model(dbt: Any, session: Any) -> pa.RecordBatchReader:
    schema = pa.schema({"entity_id": TEXT, "level": NUMBER, "draw": COUNT, "delta_covar": NUMBER})
    return run_job(bootstrap.CONTRIBUTIONS, schema, dbt.ref("int_panel"), dbt.ref("stg_settings"))
