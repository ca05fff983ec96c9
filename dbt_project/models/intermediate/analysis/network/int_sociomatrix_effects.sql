with means as (
    select
        network,
        level,
        entity_id,
        out_strength / (count(*) over graph - 1) as row_mean,
        in_strength / (count(*) over graph - 1) as column_mean
    from {{ ref('int_network_degrees') }}
    where date is null
    window graph as (partition by network, level)
    qualify count(*) over graph > 1
)

select
    *,
    row_mean - avg(row_mean) over graph as sender_effect,
    column_mean - avg(column_mean) over graph as receiver_effect
from means
window graph as (partition by network, level)
order by network, level, entity_id
