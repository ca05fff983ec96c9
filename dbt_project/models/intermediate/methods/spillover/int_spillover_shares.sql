{{ config(materialized='view') }}

select
    method,
    date,
    entity_id as target_id,
    unnest(source_ids) as source_id,
    unnest(weights) as weight
from {{ ref('int_spillover_receivers') }}
where method != 'granger'
