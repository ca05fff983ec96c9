{{ config(materialized='view') }}

{%- set periods = 20 %}

-- The rows without an entity are those of each date's average member.
with degrees as (
    select
        nodes.network,
        nodes.level,
        nodes.date,
        calendar.period,
        nodes.entity_id,
        avg(nodes.in_degree) as in_degree,
        avg(nodes.out_degree) as out_degree,
        count(capped.date) > 0 as is_capped
    from {{ ref('int_network_degrees') }} as nodes
    inner join {{ ref('int_calendar') }} as calendar on nodes.date = calendar.date
    left join {{ ref('int_frm_capped_dates') }} as capped
        on
            nodes.network = capped.network
            and nodes.level = capped.level
            and nodes.date = capped.date
    where nodes.network in ('frm_quantile', 'frm_expectile') and nodes.sample = 'rolling'
    group by nodes.network, nodes.level, nodes.date, calendar.period, rollup(nodes.entity_id)
)

select
    network,
    level,
    date,
    entity_id,
    case when not bool_or(is_capped) over recent then avg(in_degree) over recent end
        as mean_in_degree,
    case when not bool_or(is_capped) over recent then avg(out_degree) over recent end
        as mean_out_degree
from degrees
window
    recent as (
        partition by network, level, entity_id order by period range {{ periods - 1 }} preceding
    )
qualify count(*) over recent = {{ periods }}
