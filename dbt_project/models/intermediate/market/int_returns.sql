with holdings as (
    select
        quoted.entity_id,
        quoted.period,
        quoted.date,
        caps.previous_cap,
        {{ growth_of('quoted.period_return') }} as growth
    from {{ ref('int_quoted_returns') }} as quoted
    inner join {{ ref('int_entities') }} as entities on quoted.entity_id = entities.entity_id
    left join {{ ref('int_market_caps') }} as caps
        on quoted.entity_id = caps.entity_id and quoted.period = caps.period
    where entities.kind = 'institution' and {{ setting('computes_system') }}
),

portfolio as (
    select
        period,
        date,
        {{ cap_weighted_mean('growth', 'previous_cap', 'entity_id') }} as growth
    from holdings
    group by period, date
)

select * from {{ ref('int_quoted_returns') }}

union all

select
    {{ setting('system_id') }} as entity_id,
    period,
    date,
    {{ return_of('growth') }} as period_return
from portfolio
where isfinite(period_return)
