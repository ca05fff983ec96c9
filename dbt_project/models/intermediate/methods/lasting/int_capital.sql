{{ config(pre_hook=create_srisk_macros()) }}

{%- set takes_dcc %}
    {{ setting('srisk.beta') }} = 'dcc' and list_contains({{ setting('measures') }}, 'srisk')
{%- endset %}

with samples as (
    select sample from {{ each_setting('samples', 'sample') }}
    where
        sample != 'full'
        or {{ setting('full_sample') }} = 'all'
        or len({{ setting('samples') }}) = 1
),

-- A forecast knows only the previous period's beta, cap and balance sheet.
periods as (
    select lives.entity_id, lives.date, samples.sample, closes.date as known_on
    from {{ ref('int_listed_periods') }} as lives
    cross join samples
    inner join {{ ref('int_calendar') }} as closes
        on lives.period - (samples.sample = 'forecast')::int = closes.period
    where
        lives.kind = 'institution'
        and closes.role = 'quoted'
        and (samples.sample != 'full' or lives.date <= {{ fitted_to() }})
),

dcc as (
    select entity_id, date, sample, volatility, correlation, beta from {{ ref('int_srisk_fits') }}
    where beta is not null and level = list_first({{ setting('levels') }})
),

dated as (
    select
        periods.*,
        dcc.volatility,
        dcc.correlation,
        dcc.beta as dcc_beta,
        lasting.beta as lasting_beta,
        if({{ takes_dcc }}, 'dcc', 'lasting') as method,
        if({{ takes_dcc }}, dcc.beta, lasting.beta) as beta,
        if(periods.sample = 'forecast', caps.previous_cap, caps.market_cap) as market_cap,
        {{ capital_ratio('listed') }} as capital_ratio,
        {{ setting('srisk.market_fall') }} as market_fall
    from periods
    left join {{ ref('int_lasting_betas') }} as lasting
        on periods.entity_id = lasting.entity_id and periods.known_on = lasting.date
    left join dcc
        on
            periods.entity_id = dcc.entity_id
            and periods.date = dcc.date
            and periods.sample = dcc.sample
    left join {{ ref('int_market_caps') }} as caps
        on periods.entity_id = caps.entity_id and periods.date = caps.date
    left join {{ ref('stg_entities') }} as listed on periods.entity_id = listed.entity_id
    where lasting.beta is not null or dcc.beta is not null
),

totals as (
    select date, sample, sum(market_cap * lasting_beta order by entity_id) as loss
    from dated
    group by all
),

stressed as (
    select
        dated.*,
        sheets.debt,
        sheets.sheet_date,
        lrmes_at(dated.beta, dated.market_fall) as lrmes,
        (1 - lrmes) * dated.market_cap as cap_left,
        srisk_at(dated.beta, sheets.debt, dated.market_cap, dated.market_fall, dated.capital_ratio)
            as srisk
    from dated
    asof left join {{ ref('int_known_sheets') }} as sheets
        on dated.entity_id = sheets.entity_id and dated.known_on >= sheets.date
)

select
    stressed.*,
    if(totals.loss > 0, stressed.market_cap * stressed.lasting_beta / totals.loss, null)
        as loss_share,
    {{ capital_left('stressed.cap_left', 'stressed.debt') }} as capital_left,
    if(stressed.srisk is null, null, greatest(srisk_at(
        0, stressed.debt, stressed.market_cap, 0, stressed.capital_ratio
    ), 0)) as lacking_today
from stressed
inner join totals using (date, sample)
order by stressed.sample, stressed.date, stressed.entity_id
