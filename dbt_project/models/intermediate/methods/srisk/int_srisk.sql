{{ config(pre_hook=create_srisk_macros()) }}

with periods as (
    select
        date,
        lag(date) over (order by period) as previous_date
    from {{ ref('int_calendar') }}
),

-- A forecast knows only the previous period's cap and balance sheet.
dated as (
    select
        fits.entity_id,
        fits.date,
        fits.sample,
        fits.volatility,
        fits.correlation,
        fits.beta,
        if(fits.sample = 'forecast', caps.previous_cap, caps.market_cap) as market_cap,
        if(fits.sample = 'forecast', periods.previous_date, fits.date) as known_on
    from {{ ref('int_srisk_fits') }} as fits
    inner join periods on fits.date = periods.date
    left join {{ ref('int_market_caps') }} as caps
        on fits.entity_id = caps.entity_id and fits.date = caps.date
    where fits.beta is not null and fits.level = list_first({{ setting('levels') }})
),

scenario as (
    select
        {{ setting('srisk.market_fall') }} as market_fall,
        {{ setting('srisk.capital_ratio') }} as capital_ratio
)

select
    dated.entity_id,
    dated.date,
    dated.sample,
    dated.volatility,
    dated.correlation,
    dated.beta,
    lrmes_at(dated.beta, scenario.market_fall) as lrmes,
    dated.market_cap,
    sheets.debt,
    srisk_at(
        dated.beta, sheets.debt, dated.market_cap, scenario.market_fall, scenario.capital_ratio
    ) as srisk
from dated
asof left join {{ ref('int_known_sheets') }} as sheets
    on dated.entity_id = sheets.entity_id and dated.known_on >= sheets.date
cross join scenario
order by dated.entity_id, dated.sample, dated.date
