{{ config(materialized='view') }}

select method, method as network, date, entity_id, source_ids, weights
from {{ ref('int_spillover_fits') }}
where source_ids is not null

union all

select
    method,
    -- It is a yardstick, and no network.
    case when method != 'tail_by_chance' then 'spillover_' || method end as network,
    date,
    entity_id,
    source_ids,
    weights
from {{ ref('int_spillover_variants') }}
where source_ids is not null
