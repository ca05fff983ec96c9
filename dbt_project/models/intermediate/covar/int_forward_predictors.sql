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

-- Each VaR under the name of the CoVaR method that holds its source there.
distress_points as (
    select
        * exclude (method),
        case method
            when 'filtered' then 'qr_filtered'
            when 'garch' then 'dcc'
            else method
        end as method
    from {{ ref('value_at_risk') }}
),

own_var as (
    select
        entity_id,
        level,
        method,
        sample,
        {{ quarter_of('date') }} as quarter,
        avg(var) as var
    from distress_points
    where
        method in (select distinct c.method from contributions as c)
        and date <= (select max(c.last_date) from contributions as c)
    group by all
),

states as (
    select
        variable,
        {{ quarter_of('date') }} as quarter,
        avg(value) as value
    from {{ ref('state_variables') }}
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
    asof left join {{ ref('stg_balance_sheets') }} as sheets
        on contributions.entity_id = sheets.entity_id and contributions.last_date >= sheets.date
),

terms as (
    select
        entity_id,
        level,
        method,
        sample,
        quarter,
        unnest(['intercept', 'delta_covar', 'var', 'log_size', 'leverage']) as term,
        unnest([1, delta_covar, var, log_size, leverage]) as value
    from firms

    union all

    select
        firms.entity_id,
        firms.level,
        firms.method,
        firms.sample,
        firms.quarter,
        'state:' || states.variable as term,
        states.value
    from firms
    inner join states on firms.quarter = states.quarter
)

select * from terms
where value is not null
