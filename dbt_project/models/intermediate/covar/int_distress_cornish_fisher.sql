-- These windows are rolling, but it is the full-sample fits that are read at them.
with medians as (
    select
        returns.entity_id,
        returns.date,
        0.5::double as level,
        case
            when count(*) over recent = settings.var_window
                then median(returns.period_return) over recent
        end as value
    from {{ ref('int_returns') }} as returns
    cross join {{ ref('stg_settings') }} as settings
    where settings.distress_var = 'cornish_fisher'
    window recent as (
        partition by returns.entity_id
        order by returns.period
        range between settings.var_window - 1 preceding and current row
    )
),

tails as (
    select
        entity_id,
        date,
        level,
        var as value
    from {{ ref('int_var_parametric') }}
    where method = {{ setting('distress_var') }} and sample = 'rolling' and is_valid
),

points as (
    select * from medians
    union all
    select * from tails
)

select
    *,
    'full' as sample
from points
where value is not null
