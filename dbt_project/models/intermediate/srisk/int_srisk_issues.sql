with settings as (
    select * from {{ ref('stg_settings') }}
    where list_contains(measures, 'srisk')
),

fits as (
    select * from {{ ref('garch_fits') }}
),

too_short as (
    select
        entities.entity_id,
        format(
            'The {} garch VaR, dcc CoVaR and SRISK need {}.',
            wanted.sample,
            if(
                wanted.sample = 'full',
                '50 returns',
                greatest(settings."window", 50) || ' returns before a refit. Lower window (as '
                || 'far as 50) or srisk.refit_every, or add dates'
            )
        ) as detail
    from {{ ref('int_entities') }} as entities
    cross join {{ each_setting('samples', 'sample') }} as wanted
    cross join settings
    anti join fits on entities.entity_id = fits.entity_id and wanted.sample = fits.sample
    where entities.first_period is not null
),

failures as (
    select
        entity_id,
        sample,
        fitted_to,
        if(status = 'converged', 'DCC', 'GARCH') as model,
        if(status = 'converged', dcc_status, status) as cause
    from fits
    where status != 'converged' or dcc_status != 'converged'
),

failed as (
    select
        entity_id,
        min(fitted_to) as date,
        format(
            '{} {} {} fit(s) are null, and their dates have no {}dcc CoVaR, MES or SRISK: {}. '
            || 'See garch_fits.',
            count(*),
            sample,
            model,
            if(model = 'GARCH', 'garch VaR, ', ''),
            case cause
                when 'constant' then 'most of the returns are equal'
                when 'lockstep' then 'it moves in lockstep with the system'
                when 'too_few_dates' then 'it has too few dates in common with the system'
                when 'no_system_fit' then 'the system''s own GARCH fit failed'
                else 'the optimiser did not converge'
            end
        ) as detail
    from failures
    group by entity_id, sample, model, cause
),

firms as (
    select
        entity_id,
        min(date) filter (where market_cap is null or debt is null) as first_lacking,
        count(distinct date) filter (where market_cap is null or debt is null) as dates_lacking,
        count(*) as n,
        count(market_cap) as with_cap,
        count(debt) as with_debt
    from {{ ref('srisk') }}
    group by entity_id
),

no_input as (
    select
        format(
            'There is no SRISK without {}. Beta, MES, LRMES and dcc CoVaR do not need them.',
            concat_ws(
                ' and ',
                if(sum(with_cap) = 0, 'market_caps', null),
                if(sum(with_debt) = 0, 'balance_sheets', null)
            )
        ) as detail
    from firms
    having sum(with_cap) = 0 or sum(with_debt) = 0
),

some_input as (
    select
        entity_id,
        first_lacking as date,
        format(
            'On {} date(s) it has no SRISK, and is not in the total, for want of {}.',
            dates_lacking,
            concat_ws(
                ' or ',
                if(with_cap < n, 'a market cap', null),
                if(with_debt < n, 'a balance sheet with assets and equity', null)
            )
        ) as detail
    from firms
    where dates_lacking > 0 and not exists (select 1 from no_input)
),

left_out as (
    select * from too_short
    union all by name
    select * from failed
    union all by name
    select * from no_input
    union all by name
    select * from some_input
),

price_to_book as (
    select
        caps.entity_id,
        median(caps.market_cap / sheets.equity) as typical
    from {{ ref('market_caps') }} as caps
    asof inner join {{ ref('balance_sheets') }} as sheets
        on caps.entity_id = sheets.entity_id and caps.date >= sheets.date
    where sheets.equity > 0 and caps.entity_id in (select firms.entity_id from firms)
    group by caps.entity_id
)

select
    entity_id,
    date,
    'left_out' as kind,
    detail
from left_out

union all

-- Units differ by a factor of 1,000 or more, and a healthy firm's ratio is between 0.2 and 20.
select
    entity_id,
    null::date as date,
    'suspect_units' as kind,
    format(
        'Its market cap is typically {:.3g} times its book equity. SRISK is wrong unless '
        || 'market_caps and balance_sheets are in the same currency and units.',
        typical
    ) as detail
from price_to_book
where typical not between 0.02 and 50
