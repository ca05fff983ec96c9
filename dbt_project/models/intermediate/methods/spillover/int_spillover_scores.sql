{{ config(materialized='view') }}

select
    'spillover_to' as measure,
    'diebold_yilmaz' as method,
    'rolling' as sample,
    null::double as level,
    date,
    entity_id,
    to_others as value
from {{ ref('int_spillovers') }}
