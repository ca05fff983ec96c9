with nodes as (
    select
        {{ network_key('nodes') }},
        nodes.keeps_node_shocks,
        list(
            struct_pack(
                nodes.entity_id, nodes.value, entities.country, entities.region, entities.sector
            )
            order by nodes.position
        ) as nodes
    from {{ ref('int_graph_nodes') }} as nodes
    inner join {{ ref('entities') }} as entities on nodes.entity_id = entities.entity_id
    group by all
),

edges as (
    select
        {{ network_key('edges') }},
        list(struct_pack(source := source.position, target := target.position, edges.weight))
            as edges
    from {{ ref('network_edges') }} as edges
    inner join {{ ref('int_graph_nodes') }} as source
        on {{ same_network('edges', 'source') }} and edges.source_id = source.entity_id
    inner join {{ ref('int_graph_nodes') }} as target
        on {{ same_network('edges', 'target') }} and edges.target_id = target.entity_id
    group by all
)

select
    nodes.*,
    coalesce(edges.edges, []) as edges
from nodes
left join edges on {{ same_network('nodes', 'edges') }}
