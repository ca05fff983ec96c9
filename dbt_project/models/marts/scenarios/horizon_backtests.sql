with recursive dated as (
    select distinct own.horizon, calendar.period
    from {{ fits('int_horizon_tails') }} as own
    inner join {{ ref('int_calendar') }} as calendar on own.date = calendar.date
),

-- Each tested stretch starts at the first month's end that is not within the last one.
apart as (
    select horizon, min(period) as period from dated
    group by horizon
    union all
    select apart.horizon, min(dated.period) as period
    from apart
    inner join dated
        on apart.horizon = dated.horizon and apart.period + apart.horizon <= dated.period
    group by apart.horizon
),

outcomes as (
    select
        apart.horizon,
        calendar.date,
        returns.entity_id,
        {{ return_of('product(' ~ growth_of('returns.period_return') ~ ')') }} as period_return
    from apart
    inner join {{ ref('int_calendar') }} as calendar on apart.period = calendar.period
    inner join {{ ref('int_returns') }} as returns
        on returns.period between apart.period + 1 and apart.period + apart.horizon
    where
        apart.period + apart.horizon
        <= (select max(everyone.period) from {{ ref('int_returns') }} as everyone)
    group by all
),

counts as (
    {%- for method, column in [('simulated', 'var'), ('root_of_time', 'root_of_time_var')] %}
        select
            entity_id,
            horizon,
            own.level,
            '{{ method }}' as method,
            count(*) as n,
            count(*) filter (where outcomes.period_return < own.{{ column }}) as violations
        from {{ fits('int_horizon_tails') }} as own
        inner join outcomes using (entity_id, date, horizon)
        group by all
        {{ 'union all' if not loop.last }}
    {%- endfor %}
)

select
    *,
    violations / n as hit_rate,
    chi_square_tail(greatest(0, 2 * (
        if(violations = 0, 0, violations * ln(violations / (n * level)))
        + if(violations = n, 0, (n - violations) * ln((n - violations) / (n - n * level)))
    )), 1) as kupiec_p
from counts
order by entity_id, horizon, level, method
