{{ config(materialized='incremental', pre_hook='{{ delete_changed_rows(is_network=true) }}') }}

with nodes as (
    select * from {{ ref('int_graph_nodes') }}
    where {{ changed(is_network=true) }}
),

links as (
    select * from {{ ref('int_edges') }}
    where {{ changed(is_network=true) }}
),

graphs as (
    select
        {{ network_key('nodes') }},
        nodes.graph_id,
        nodes.keeps_node_shocks,
        list(
            struct_pack(
                nodes.entity_id, nodes.value, entities.country, entities.region, entities.sector
            )
            order by nodes.position
        ) as nodes
    from nodes
    inner join {{ ref('int_entities') }} as entities on nodes.entity_id = entities.entity_id
    group by all
),

-- Materialized, or the planner may match edges to nodes by id before it matches their dates.
chosen as materialized (
    select graphs.graph_id, links.source_id, links.target_id, links.weight
    from links
    inner join graphs on {{ same_network('links', 'graphs') }}
),

edges as (
    select
        chosen.graph_id,
        list(struct_pack(source := source.position, target := target.position, chosen.weight))
            as edges,
        max(chosen.weight) filter (where chosen.source_id != chosen.target_id) as heaviest
    from chosen
    inner join nodes as source
        on chosen.graph_id = source.graph_id and chosen.source_id = source.entity_id
    inner join nodes as target
        on chosen.graph_id = target.graph_id and chosen.target_id = target.entity_id
    group by chosen.graph_id
)

-- A method's slope can exceed 1. A user's weight that does is an amount, and no share.
select
    graphs.* exclude (graph_id),  -- noqa: RF02
    list_contains({{ networks_of_amounts() }}, graphs.network)
    or list_contains(coalesce({{ setting('contagion.networks') }}, []), graphs.network)
    or (
        coalesce(edges.heaviest, 0) > 1
        and graphs.network in (select given.network from {{ ref('stg_edges') }} as given)
    ) as holds_amounts,
    coalesce(edges.edges, []) as edges
from graphs
left join edges on graphs.graph_id = edges.graph_id
