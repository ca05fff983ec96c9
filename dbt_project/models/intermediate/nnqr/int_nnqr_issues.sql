with settings as (
    select * from {{ ref('stg_settings') }}
    where list_contains(measures, 'nnqr')
),

fitted as (
    select * from {{ ref('int_nnqr_multi_covar') }}
),

no_sample as (
    select
        format(
            'There is no {} nnqr CoVaR: it needs two institutions with a qr VaR and enough dates '
            || 'in common.',
            wanted.sample
        ) as detail
    from {{ each_setting('samples', 'sample') }} as wanted
    cross join settings
    anti join fitted on wanted.sample = fitted.sample
),

no_part as (
    select
        own.entity_id,
        format(
            'On {} date(s) it has no {} nnqr CoVaR: most of its returns are 0, or it has too few '
            || 'dates in common with the others.',
            count(distinct own.date),
            own.sample
        ) as detail
    from {{ ref('int_var_qr') }} as own
    inner join {{ ref('int_size_ranks') }} as ranks
        on own.entity_id = ranks.entity_id and year(own.date) = ranks.year
    anti join fitted
        on
            own.entity_id = fitted.entity_id
            and own.date = fitted.date
            and own.sample = fitted.sample
    where
        ranks.size_rank <= {{ setting('pairwise_limit') }}
        and own.sample in (select distinct others.sample from fitted as others)
    group by own.entity_id, own.sample
),

no_linear as (
    select
        'Some nnqr rows of multi_covar have no qr row beside them: there are too few dates for so '
        || 'many institutions. Raise window, or lower pairwise_limit.' as detail
    from fitted
    having count(*) filter (where method = 'qr') < count(*) filter (where method = 'nnqr')
),

no_selection as (
    select
        'nnqr_model_selection needs two institutions with a window of returns from the start of a '
        || 'year, and a fifth as many after it.' as detail
    from settings
    where not exists (select 1 from {{ ref('int_nnqr_trials') }})
),

reasons as (
    select * from no_part
    union all by name
    select * from no_sample
    union all by name
    select * from no_linear
    union all by name
    select * from no_selection
)

select
    entity_id,
    'left_out' as kind,
    detail
from reasons
