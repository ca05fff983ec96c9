with chosen as (
    select unnest(state_variables, recursive := true)
    from {{ ref('stg_settings') }}
),

carried as (
    select
        chosen.variable,
        chosen.transform,
        calendar.period,
        calendar.date,
        calendar.role,
        case when calendar.date <= quotes.usable_until then quotes.value end as quote,
        lag(quote) over (partition by chosen.variable order by calendar.period) as previous
    from chosen
    cross join {{ ref('int_calendar') }} as calendar
    asof left join {{ ref('int_state_quotes') }} as quotes
        on chosen.variable = quotes.series_id and calendar.date >= quotes.date
),

transformed as (
    select
        variable,
        period,
        date,
        role,
        case
            when role = 'next' then null
            when transform = 'level' then quote
            when transform = 'diff' then quote - previous
            when transform = 'simple_return' then {{ ratio('quote', 'previous') }} - 1
            when transform = 'log_return' and quote > 0 and previous > 0 then ln(quote / previous)
        end as value
    from carried
)

select
    *,
    lag(value, {{ setting('state_lag') }}) over history as lagged_value
from transformed
window history as (partition by variable order by period)
