from typing import Any

import pyarrow as pa

from tailhouse.fitting.jobs import read_settings
from tailhouse.fitting.scenarios import scenario_results
from tailhouse.store.scenarios import Stored


def model(dbt: Any, session: Any) -> pa.Table:
    stored = Stored(
        capital=dbt.ref("int_capital"),
        returns=dbt.ref("int_returns"),
        entities=dbt.ref("int_entities"),
        errors=dbt.ref("int_scenario_errors"),
    )
    return scenario_results(stored, dbt.ref("stg_events"), read_settings(dbt.ref("stg_settings")))
