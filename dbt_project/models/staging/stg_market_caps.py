from typing import Any

import pyarrow as pa

from tailhouse.dbt.staging import requested_study


def model(dbt: Any, session: Any) -> pa.Table:
    return requested_study(dbt.ref("stg_request")).tables["market_caps"]
