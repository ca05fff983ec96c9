with settings as (
    select
        *,
        list_contains(measures, 'qr') as runs_qr,
        list_contains(measures, 'qrf') as runs_qrf,
        state_lag = 0 and len(state_variables) > 0 as states_come_late
    from {{ ref('stg_settings') }}
),

fitted as (
    select
        entity_id,
        method,
        sample,
        level,
        count(es) > 0 as has_es,
        count(*) filter (where not is_valid) as invalid
    from {{ ref('value_at_risk') }}
    group by all
),

expected as (
    select
        entities.entity_id,
        samples.sample
    from {{ ref('int_entities') }} as entities
    cross join {{ each_setting('samples', 'sample') }} as samples
    where entities.first_period is not null
),

no_window as (
    select distinct
        expected.entity_id,
        format(
            'VaR from a window alone (historical, gaussian and the like) needs {} returns in a '
            || 'row. Lower var_window, or add dates.',
            settings.var_window
        ) as detail
    from expected
    cross join settings
    anti join fitted
        on
            expected.entity_id = fitted.entity_id
            and expected.sample = fitted.sample
            and fitted.method = 'historical'
    where expected.sample != 'full'
),

no_regression as (
    select
        expected.entity_id,
        case
            when expected.sample = 'full'
                then 'Full-sample qr VaR and CoVaR need more dates that have every state variable.'
            when expected.sample = 'forecast' and settings.states_come_late
                then 'With state_lag: 0, methods that use state variables have no forecast.'
            else format(
                'The {} qr VaR and CoVaR need a window of {} dates in a row that have a return '
                || 'and every state variable, and more dates than coefficients. Change window, '
                || 'or add dates.',
                expected.sample,
                settings."window"
            )
        end as detail
    from expected
    cross join settings
    anti join fitted
        on
            expected.entity_id = fitted.entity_id
            and expected.sample = fitted.sample
            and fitted.method = 'qr'
    where settings.runs_qr
),

no_forest as (
    select
        expected.entity_id,
        case
            when expected.sample = 'full'
                then 'Full-sample qrf VaR and CoVaR need more dates that have every state variable.'
            when expected.sample = 'forecast' and settings.states_come_late
                then 'With state_lag: 0, forests on state variables have no forecast.'
            else format(
                'The {} qrf VaR and CoVaR need {} dates that have a return and every state '
                || 'variable. Lower window, or add dates.',
                expected.sample,
                settings."window"
            )
        end as detail
    from expected
    cross join settings
    anti join fitted
        on
            expected.entity_id = fitted.entity_id
            and expected.sample = fitted.sample
            and fitted.method = 'qrf'
    where settings.runs_qrf
),

-- A date is in each tree's sample with a chance of 63%; in all of 40, of one in 100 million.
few_trees as (
    select
        null::varchar as entity_id,
        'A date that every tree was trained on has no full-sample qrf VaR or CoVaR. Raise '
        || 'qrf.trees to 40 or more to keep them all.' as detail
    from settings
    where runs_qrf and list_contains(samples, 'full') and {{ setting('qrf.trees') }} < 40
),

no_shortfall as (
    select
        entity_id,
        format(
            'The {} qr ES at level {} is null: the tail holds fewer dates than the regression '
            || 'has coefficients.',
            sample,
            level
        ) as detail
    from fitted
    where method = 'qr' and not has_es
),

left_out as (
    select * from no_window
    union all
    select * from no_regression
    union all
    select * from no_forest
    union all
    select * from few_trees
    union all
    select * from no_shortfall
)

select
    entity_id,
    'left_out' as kind,
    detail
from left_out

union all

select
    entity_id,
    'not_a_quantile' as kind,
    format(
        'On {} date(s) the window is too skewed or fat-tailed for the {} {} VaR at level {} to be '
        || 'a quantile; those rows have is_valid = false.',
        invalid,
        sample,
        method,
        level
    ) as detail
from fitted
where invalid > 0
