from typing import Any

import pyarrow as pa

from tailhouse.fitting.backtesting import count_backtests
from tailhouse.fitting.jobs import read_settings


def model(dbt: Any, session: Any) -> pa.Table:
    [(system,)] = dbt.ref("stg_settings").select("system_id").fetchall()
    settings = read_settings(dbt.ref("stg_settings"))
    return count_backtests(dbt.ref("int_predictions"), dbt.ref("int_returns"), system, settings)
