{{ config(materialized='incremental', pre_hook='{{ delete_changed_rows(is_network=true) }}') }}

-- A self-loop or an edge of weight 0 makes a node, and nothing more.
with edges as not materialized (
    select
        * exclude (weight),
        if(source_id = target_id, 0, weight) as weight
    from {{ ref('int_edges') }}
    where {{ changed(is_network=true) }}
),

ends as (
    select {{ network_key() }}, source_id as entity_id, weight as sent, 0 as received from edges
    union all
    select {{ network_key() }}, target_id as entity_id, 0 as sent, weight as received from edges
    union all
    select {{ network_key() }}, entity_id, 0 as sent, 0 as received
    from {{ ref('int_network_members') }}
    where {{ changed(is_network=true) }}
)

select
    {{ network_key() }},
    entity_id,
    count(*) filter (where received != 0) as in_degree,
    count(*) filter (where sent != 0) as out_degree,
    sum(received) as in_strength,
    sum(sent) as out_strength
from ends
group by all
