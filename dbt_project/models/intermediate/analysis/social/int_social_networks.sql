with sizes as (
    select
        caps.entity_id,
        ln(arg_max(caps.value, caps.date)) as log_size
    from {{ ref('int_followed_caps') }} as caps
    cross join {{ ref('int_full_fit') }} as fit
    where
        caps.value > 0
        and caps.date
        <= coalesce(if(fit.is_held, fit.fitted_to, {{ setting('end_date') }}), caps.date)
    group by caps.entity_id
),

nodes as (
    select
        nodes.network,
        nodes.level,
        list(
            struct_pack(
                nodes.entity_id,
                entities.country,
                entities.region,
                entities.sector,
                community := nodes.louvain,
                sizes.log_size,
                entities.covariates
            )
            order by nodes.entity_id
        ) as nodes
    from {{ fits('int_centralities') }} as nodes
    left join {{ ref('stg_entities') }} as entities on nodes.entity_id = entities.entity_id
    left join sizes on nodes.entity_id = sizes.entity_id
    where
        nodes.date is null
        and list_contains({{ setting('measures') }}, 'social')
        -- The system is no peer of the institutions. A user's network has no level.
        and not (nodes.level is not null and ends_with(nodes.network, '_with_system'))
    group by all
),

edges as (
    select
        edges.network,
        edges.level,
        list(struct_pack(edges.source_id, edges.target_id, edges.weight, given.covariates)) as edges
    from {{ ref('int_edges') }} as edges
    left join {{ ref('stg_edges') }} as given
        on
            edges.network = given.network
            and edges.source_id = given.source_id
            and edges.target_id = given.target_id
            and given.date is null
    where edges.date is null and edges.source_id != edges.target_id
    group by all
)

select
    nodes.*,
    edges.edges
from nodes
left join edges on nodes.network = edges.network and nodes.level is not distinct from edges.level
