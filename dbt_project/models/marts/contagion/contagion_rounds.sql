{{ config(materialized='view') }}

select
    network,
    method,
    date,
    scenario_kind,
    scenario,
    round,
    entity_id,
    loss,
    stress,
    fails
from {{ ref('int_contagion_fits') }}
where part = 'round'
