from typing import Any

import pyarrow as pa

from tailhouse import registry


def model(dbt: Any, session: Any) -> pa.Table:
    return registry.as_table()
