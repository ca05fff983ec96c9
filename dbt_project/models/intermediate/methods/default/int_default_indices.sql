{{ config(materialized='view') }}

with distances as (
    select
        'merton' as method,
        date,
        unnest(['mean_distance_to_default', 'portfolio_distance_to_default']) as index_name,
        unnest([
            sum(market_cap * distance_to_default order by entity_id) filter (entity_id is not null)
            / sum(market_cap order by entity_id) filter (entity_id is not null),
            max(distance_to_default) filter (entity_id is null)
        ]) as value
    from {{ ref('int_merton_fits') }}
    where distance_to_default is not null
    group by date
),

premia as (
    select
        'premium' as method,
        date,
        unnest(['distress_premium', 'distress_premium_rate']) as index_name,
        unnest([max(total), max(total) / sum(debt order by entity_id)]) as value
    from {{ ref('int_premium_fits') }}
    where total is not null
    group by date
),

indices as (
    select * from distances
    union all
    select * from premia
)

select *, 'rolling' as sample, null::double as level from indices
where value is not null
