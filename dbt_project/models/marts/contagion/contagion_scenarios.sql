{{ config(materialized='view') }}

select
    network,
    method,
    date,
    scenario_kind,
    scenario,
    shock,
    loss,
    impact,
    others_failed,
    impact_low,
    impact_high
from {{ ref('int_contagion_fits') }}
where part = 'scenario'
