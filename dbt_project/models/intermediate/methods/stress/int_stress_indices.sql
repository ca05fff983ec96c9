{{ config(materialized='view') }}

with indices as (
    select 'stress' as index_name, method, date, sum(contribution order by segment) as value
    from {{ ref('int_stress_segments') }}
    group by all

    union all

    select 'turbulence' as index_name, 'turbulence' as method, date, value
    from {{ ref('int_turbulence_fits') }}
    where value is not null
)

select *, 'rolling' as sample, null::double as level from indices
