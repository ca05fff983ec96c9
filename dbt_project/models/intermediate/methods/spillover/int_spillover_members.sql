{{ config(materialized='view') }}

select
    method as network,
    null::double as level,
    'rolling' as sample,
    date,
    entity_id
from {{ ref('int_spillover_fits') }}
where source_ids is not null
