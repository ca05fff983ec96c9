{{ config(materialized='view') }}

with effects as (
    select * from {{ ref('int_sociomatrix_effects') }}
),

edges as (
    select * from {{ ref('int_edges') }}
    where date is null
)

select
    sender.network,
    sender.level,
    sender.entity_id as source_id,
    receiver.entity_id as target_id,
    coalesce(edges.weight, 0) as weight,
    coalesce(edges.weight, 0) - sender.row_mean - receiver.receiver_effect as residual
from effects as sender
inner join effects as receiver
    on
        sender.network = receiver.network
        and sender.level is not distinct from receiver.level
        and sender.entity_id != receiver.entity_id
left join edges
    on
        sender.network = edges.network
        and sender.level is not distinct from edges.level
        and sender.entity_id = edges.source_id
        and receiver.entity_id = edges.target_id
