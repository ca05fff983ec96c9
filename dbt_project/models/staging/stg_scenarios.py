from typing import Any

import pyarrow as pa

from tailhouse.dbt.staging import input_table


def model(dbt: Any, session: Any) -> pa.Table:
    return input_table(dbt.ref("stg_request"), dbt.source("study", "scenarios"))
