from typing import Any

import pyarrow as pa

from tailhouse.dbt.staging import input_table


def model(dbt: Any, session: Any) -> pa.Table:
    dbt.source("study", "fx_rates")  # the readers have converted with it
    return input_table(dbt.ref("stg_request"), dbt.source("study", "market_caps"))
