{{ config(materialized='view') }}

with scores as (
    select
        'distance_to_default' as measure,
        'merton' as method,
        date,
        entity_id,
        distance_to_default as value
    from {{ ref('int_merton_fits') }}

    union all

    select
        'premium_share' as measure,
        'premium' as method,
        date,
        entity_id,
        {{ ratio('premium', 'total') }} as value
    from {{ ref('int_premium_fits') }}
)

select *, 'rolling' as sample, null::double as level from scores
where entity_id is not null and value is not null
