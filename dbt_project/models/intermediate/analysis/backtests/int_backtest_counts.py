from typing import Any

import pyarrow as pa

from tailhouse.dbt.backtesting import count_backtests


def model(dbt: Any, session: Any) -> pa.Table:
    [(system, level)] = dbt.ref("stg_settings").select("system_id, levels[1]").fetchall()
    return count_backtests(dbt.ref("int_predictions"), dbt.ref("int_returns"), system, level)
