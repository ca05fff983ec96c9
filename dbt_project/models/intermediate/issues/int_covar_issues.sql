with settings as (
    select * from {{ ref('stg_settings') }}
    where list_has_any(measures, ['qr', 'qrf'])
),

limited as (
    select
        format(
            'Linkages are fitted among the {} largest of {} institutions (without market caps, '
            || 'the first by id). Raise pairwise_limit for more.',
            settings.pairwise_limit,
            max(ranks.size_rank)
        ) as detail
    from {{ ref('int_size_ranks') }} as ranks
    cross join settings
    group by settings.pairwise_limit
    having max(ranks.size_rank) > settings.pairwise_limit
),

limited_forests as (
    select
        format(
            'Dated qrf linkages are fitted among the {} largest of {} institutions. Raise '
            || 'qrf.pairwise_limit for more.',
            {{ setting('qrf.pairwise_limit') }},
            max(ranks.size_rank)
        ) as detail
    from {{ ref('int_size_ranks') }} as ranks
    cross join settings
    where list_contains(settings.measures, 'qrf')
    having max(ranks.size_rank) > {{ setting('qrf.pairwise_limit') }}
),

distress_points as (
    select
        entity_id,
        date
    from {{ ref('int_distress_cornish_fisher') }}
    group by all
    having count(*) > len({{ setting('levels') }})
),

no_distress_point as (
    select
        returns.entity_id,
        format(
            'On {} date(s) it is no source of full-sample CoVaR at some level: its Cornish-Fisher '
            || 'VaR lacks {} returns in a row, or is not a quantile. Change var_window or '
            || 'distress_var.',
            count(*),
            settings.var_window
        ) as detail
    from {{ ref('int_returns') }} as returns
    cross join settings
    anti join distress_points
        on returns.entity_id = distress_points.entity_id and returns.date = distress_points.date
    where settings.distress_var = 'cornish_fisher' and list_contains(settings.samples, 'full')
    group by returns.entity_id, settings.var_window
),

no_institution as (
    select 'CoVaR needs an institution with prices or returns.' as detail
    from settings
    where not exists (select 1 from {{ ref('int_size_ranks') }})
),

-- Of each pair, the one with the shorter history is named.
no_static as (
    select distinct
        if(coalesce(source.n, 0) <= coalesce(target.n, 0), pairs.source_id, pairs.target_id)
            as entity_id,
        'Static CoVaR is null for pairs with too few dates in common.' as detail
    from {{ ref('covar_static') }} as pairs
    left join {{ ref('return_stats') }} as source on pairs.source_id = source.entity_id
    left join {{ ref('return_stats') }} as target on pairs.target_id = target.entity_id
    where pairs.covar is null
),

-- Where the institution's own VaR is missing too, that row gives the reason.
no_contribution as (
    select
        own.target_id as entity_id,
        format(
            'The {} {} contribution needs more dates in common with the system.',
            own.sample,
            own.method
        ) as detail
    from {{ ref('backtests') }} as own
    semi join {{ ref('int_size_ranks') }} as ranks on own.target_id = ranks.entity_id
    anti join {{ ref('int_contributions') }} as contributions
        on
            own.target_id = contributions.entity_id
            and own.method = contributions.method
            and own.sample = contributions.sample
    where own.measure = 'var' and own.method in ('qr', 'qrf')
    group by all
),

no_errors as (
    select distinct
        target_id as entity_id,
        'Some qr coefficients have no standard error: the regressor is constant or redundant, '
        || 'or the quantiles around the level coincide.' as detail
    from {{ ref('qr_coefficients') }}
    where std_error is null
),

no_forward as (
    select
        'Forward ΔCoVaR needs two institutions, and more quarters than its horizon and its terms; '
        || 'some or all horizons are missing.' as detail
    from settings
    where (select count(distinct f.horizon) < 3 from {{ ref('forward_coefficients') }} as f)
),

reasons as (
    select * from no_static
    union all by name
    select * from no_contribution
    union all by name
    select * from no_errors
    union all by name
    select * from limited
    union all by name
    select * from limited_forests
    union all by name
    select * from no_distress_point
    union all by name
    select * from no_institution
    union all by name
    select * from no_forward
)

select
    entity_id,
    'left_out' as kind,
    detail
from reasons
