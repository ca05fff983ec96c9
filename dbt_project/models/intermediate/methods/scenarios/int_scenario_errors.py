from typing import Any

import pyarrow as pa

from tailhouse.fitting.jobs import read_settings
from tailhouse.fitting.scenarios import scenario_errors


def model(dbt: Any, session: Any) -> pa.Table:
    panel, betas = dbt.ref("int_panel"), dbt.ref("int_lasting_betas")
    settings = read_settings(dbt.ref("stg_settings"))
    return scenario_errors(panel, betas, dbt.ref("int_group_members"), settings)
