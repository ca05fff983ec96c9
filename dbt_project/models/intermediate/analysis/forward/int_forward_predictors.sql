with contributions as (
    select
        entity_id,
        level,
        method,
        sample,
        {{ quarter_of('date') }} as quarter,
        max(date) as last_date,
        avg(delta_covar) as delta_covar
    from {{ ref('int_contributions') }}
    -- The coming period's forecast alone does not make a quarter.
    where date < (select max(calendar.date) from {{ ref('int_calendar') }} as calendar)
    group by all
),

own_var as (
    select
        entity_id,
        level,
        method,
        sample,
        {{ quarter_of('date') }} as quarter,
        avg(var) as var
    from {{ ref('int_matching_var') }}
    where date <= (select max(c.last_date) from contributions as c)
    group by all
),

states as (
    select
        variable,
        {{ quarter_of('date') }} as quarter,
        avg(value) as value
    from {{ ref('int_states') }}
    where role = 'quoted' and value is not null
    group by all
),

firms as (
    select
        contributions.*,
        own_var.var,
        ln(caps.market_cap) as log_size,
        case when sheets.equity > 0 then sheets.assets / sheets.equity end as leverage
    from contributions
    left join own_var using (entity_id, level, method, sample, quarter)
    left join {{ ref('int_market_caps') }} as caps
        on contributions.entity_id = caps.entity_id and contributions.last_date = caps.date
    asof left join {{ ref('int_known_sheets') }} as sheets
        on contributions.entity_id = sheets.entity_id and contributions.last_date >= sheets.date
),

terms as (
    select
        *,
        unnest(['intercept', 'delta_covar', 'var', 'log_size', 'leverage']) as term,
        unnest([1, delta_covar, var, log_size, leverage]) as value
    from firms

    union all

    select firms.*, 'state:' || states.variable as term, states.value
    from firms
    inner join states on firms.quarter = states.quarter
)

select entity_id, level, method, sample, quarter, term, value from terms
where value is not null
