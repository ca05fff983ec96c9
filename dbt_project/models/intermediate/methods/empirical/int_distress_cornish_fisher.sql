-- These windows are rolling, but it is the full-sample fits that are read at them.
with returns as (
    select
        *,
        {{ setting('var_window') }} - 1 as reach
    from {{ ref('int_returns') }}
    where {{ setting('distress_var') }} = 'cornish_fisher'
),

medians as (
    select
        entity_id,
        date,
        0.5::double as level,
        case
            when
                count(*) over recent >= {{ fewest_in('(reach + 1)') }}
                and period - reach >= min(period) over (partition by entity_id)
                then median(period_return) over recent
        end as var
    from returns
    window recent as (
        partition by entity_id order by period range between reach preceding and current row
    )
),

tails as (
    select
        entity_id,
        date,
        level,
        var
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
where var is not null
