{{ config(materialized='view') }}

select
    network,
    null::double as level,
    'rolling' as sample,
    date,
    unnest(source_ids) as source_id,
    entity_id as target_id,
    unnest(weights) as weight
from {{ ref('int_spillover_receivers') }}
where network is not null
