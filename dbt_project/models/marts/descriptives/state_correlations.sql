{{ config(materialized='view') }}

with pairs as (
    select
        one.variable,
        other.variable as other_variable,
        count(*) as n,
        corr(one.value, other.value) as correlation,
        min(one.value) < max(one.value) and min(other.value) < max(other.value) as both_vary
    from {{ ref('state_variables') }} as one
    inner join {{ ref('state_variables') }} as other on one.date = other.date
    group by all
)

select
    variable,
    other_variable,
    n,
    case when both_vary and isfinite(correlation) then correlation end as correlation
from pairs
order by variable, other_variable
