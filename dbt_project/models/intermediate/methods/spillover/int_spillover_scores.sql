{{ config(materialized='view') }}

select
    'spillover_to' as measure,
    method,
    'rolling' as sample,
    null::double as level,
    date,
    entity_id,
    to_others as value
from {{ ref('int_spillovers') }}
where method != 'tail_by_chance'
