{{ config(materialized='view') }}

select
    network,
    method,
    entity_id,
    impact,
    vulnerability,
    others_failed,
    date,
    impact_low,
    impact_high
from {{ ref('int_contagion_fits') }}
where part = 'bank'
