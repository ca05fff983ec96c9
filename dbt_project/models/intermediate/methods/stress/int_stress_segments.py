from typing import Any

import pyarrow as pa

from tailhouse.fitting.jobs import read_settings
from tailhouse.fitting.stress import stress_segments


def model(dbt: Any, session: Any) -> pa.Table:
    panel, terms = dbt.ref("int_panel"), dbt.ref("int_credit_terms")
    settings = read_settings(dbt.ref("stg_settings"))
    return stress_segments(panel, terms, dbt.ref("int_state_quotes"), settings)
