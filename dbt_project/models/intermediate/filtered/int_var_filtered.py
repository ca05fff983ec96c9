from typing import Any

import pyarrow as pa

from tailhouse.dbt import schemas
from tailhouse.dbt.fitting import run_job
from tailhouse_models import filtered


def model(dbt: Any, session: Any) -> pa.RecordBatchReader:
    return run_job(filtered.VAR, schemas.VAR, dbt.ref("int_panel"), dbt.ref("stg_settings"))
