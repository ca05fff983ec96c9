{{ config(materialized='view') }}

with memberships as (
    select
        entity_id,
        unnest(['country', 'region', 'sector']) as group_kind,
        unnest([country, region, sector]) as group_name
    from {{ ref('entities') }}
)

select
    {{ network_key('nodes') }},
    memberships.group_kind,
    memberships.group_name,
    count(*) as nodes,
    avg(nodes.in_degree) as in_degree,
    avg(nodes.out_degree) as out_degree,
    avg(nodes.in_strength) as in_strength,
    avg(nodes.out_strength) as out_strength,
    avg(nodes.eigenvector) as eigenvector,
    avg(nodes.pagerank) as pagerank,
    avg(nodes.debtrank) as debtrank
from {{ ref('network_nodes') }} as nodes
inner join memberships on nodes.entity_id = memberships.entity_id
where memberships.group_name is not null
group by all
