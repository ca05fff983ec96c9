{{ config(materialized='view') }}

select
    network,
    null::double as level,
    'rolling' as sample,
    date,
    entity_id
from {{ ref('int_spillover_receivers') }}
where network is not null
