from typing import Any

import pyarrow as pa

from tailhouse.fitting.fit_table import FitTable
from tailhouse.fitting.jobs import read_settings
from tailhouse.fitting.scenarios import losses_of
from tailhouse.fitting.schemas import COUNT, DATE, FLAG, TEXT, numbers
from tailhouse.study.exposures import markets_of, scenarios_of
from tailhouse_models.core.options import Options
from tailhouse_models.methods.contagion.scenarios import contagion_work


def model(dbt: Any, session: Any) -> pa.RecordBatchReader:
    dbt.config(materialized="fits")
    schema = pa.schema(
        {
            **dict.fromkeys(["part", "network", "method", "scenario_kind", "scenario"], TEXT),
            **dict.fromkeys(["source_id", "entity_id"], TEXT),
            **dict.fromkeys(["date", "known_on"], DATE),
            **dict.fromkeys(["round", "others_failed"], COUNT),
            **numbers("impact", "impact_low", "impact_high", "vulnerability"),
            **numbers("shock", "loss", "stress"),
            "fails": FLAG,
        }
    )
    table, settings = FitTable(dbt, session, schema), read_settings(dbt.ref("stg_settings"))
    if "contagion" not in settings.measures:
        return table.clear()
    edges = dbt.ref("stg_edges").to_arrow_table()
    markets = markets_of(edges, dbt.ref("stg_balance_sheets").to_arrow_table(), settings)
    scenarios = scenarios_of(dbt.ref("stg_scenarios").to_arrow_table(), markets)
    scenarios = losses_of(dbt.ref("int_scenario_results")) | dict(scenarios)
    work = contagion_work(markets, scenarios, Options.of(settings.model_dump()))
    return table.update(work, settings)
