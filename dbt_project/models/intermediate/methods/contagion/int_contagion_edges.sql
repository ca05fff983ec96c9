{{ config(materialized='view') }}

select
    network,
    null::double as level,
    null::varchar as sample,
    date,
    source_id,
    entity_id as target_id,
    loss as weight
from {{ ref('int_contagion_fits') }}
where part = 'edge'
