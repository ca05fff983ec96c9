with settings as (
    select
        "window" as fewest,
        system_id,
        -- Rolling figures start a period sooner, so forecasts decide what counts as missing.
        if(list_contains(samples, 'forecast'), 'forecast', 'rolling') as sample
    from {{ ref('stg_settings') }}
    where list_contains(measures, 'qr') and list_has_any(samples, ['forecast', 'rolling'])
),

fitted as (
    select
        own.entity_id,
        own.date
    from {{ ref('int_var_filtered') }} as own
    inner join settings on own.sample = settings.sample
    where own.level = 0.5
),

no_var as (
    select
        entities.entity_id,
        format(
            'The filtered VaR and qr_filtered CoVaR need {} dates that have a return and a '
            || 'volatility above zero. Lower window, or add dates.',
            settings.fewest
        ) as detail
    from {{ ref('int_entities') }} as entities
    cross join settings
    anti join fitted on entities.entity_id = fitted.entity_id
    where entities.first_period is not null
),

seasoned as (
    select
        returns.entity_id,
        returns.date
    from {{ ref('int_returns') }} as returns
    cross join settings
    qualify
        row_number() over (partition by returns.entity_id order by returns.period) > settings.fewest
),

some_missing as (
    select
        seasoned.entity_id,
        format(
            'On {} date(s) it has no filtered VaR or qr_filtered CoVaR: too many of the returns '
            || 'before them are missing, or have a volatility of zero.',
            count(*)
        ) as detail
    from seasoned
    anti join fitted on seasoned.entity_id = fitted.entity_id and seasoned.date = fitted.date
    where seasoned.entity_id not in (select no_var.entity_id from no_var)
    group by seasoned.entity_id
),

contributors as (
    select distinct pairs.source_id as entity_id
    from {{ ref('int_covar_filtered') }} as pairs
    inner join settings on pairs.target_id = settings.system_id and pairs.sample = settings.sample
),

no_contribution as (
    select distinct
        ranks.entity_id,
        'The qr_filtered contribution needs more dates in common with the system.' as detail
    from {{ ref('int_size_ranks') }} as ranks
    semi join fitted on ranks.entity_id = fitted.entity_id
    anti join contributors on ranks.entity_id = contributors.entity_id
),

reasons as (
    select * from no_var
    union all
    select * from some_missing
    union all
    select * from no_contribution
)

select
    entity_id,
    'left_out' as kind,
    detail
from reasons
