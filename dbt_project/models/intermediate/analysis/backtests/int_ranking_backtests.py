from typing import Any

import pyarrow as pa

from tailhouse.fitting.arrow import table_of
from tailhouse.fitting.foresight import SCHEMA, backtest_rankings
from tailhouse.fitting.jobs import read_panel, read_settings


def model(dbt: Any, session: Any) -> pa.Table:
    settings = read_settings(dbt.ref("stg_settings"))
    panel, scores = read_panel(dbt.ref("int_panel"), settings), dbt.ref("int_month_end_scores")
    sheets, events = dbt.ref("int_known_sheets"), dbt.ref("stg_events")
    entities = dbt.ref("stg_entities")
    return table_of(backtest_rankings(panel, scores, sheets, events, entities, settings), SCHEMA)
