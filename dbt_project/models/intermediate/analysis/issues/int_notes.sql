with descriptives as (
    select
        if(series = 'state_variable', null, series_id) as entity_id,
        if(skewness is null, 'flat_', 'no_adf_') || series as reason,
        series_id as variable
    from {{ ref('int_series_stats') }}
    where skewness is null or adf is null
),

boards as (
    select reason, measure, level, method from {{ ref('int_backtest_counts') }}
    where reason is not null
),

intervals as (
    select distinct if(reason = 'too_few_draws', null, entity_id) as entity_id, reason, level
    from {{ ref('int_contribution_intervals') }}
    where reason is not null
),

horizons as (
    select 'no_forward' as reason
    from {{ ref('stg_methods') }}
    where
        measure = 'covar'
        and list_contains({{ setting('measures') }}, family)
        and (select count(distinct fits.horizon) < 3 from {{ ref('int_forward_fits') }} as fits)
),

headlines as (
    select 'no_headline_method' as reason
    where {{ setting('headline_method') }} not in (
        select own.method from {{ ref('int_covar_sums') }} as own
        where own.target_id = {{ setting('system_id') }}
    ) and {{ setting('headline_method') }} is not null
),

foresight as (
    select 'no_ranking_backtest' as reason
    where
        exists (select 1 from {{ ref('int_returns') }})
        and not exists (select 1 from {{ ref('int_ranking_backtests') }})
),

sociomatrices as (
    select 'no_sociomatrix_test' as reason, network
    from {{ ref('int_sociomatrix_stats') }}
    where sender_p + receiver_p + effect_correlation + dyadic_correlation is null
),

self_loops as (
    select file, source_id as entity_id, min(date) as date, 'self_loop' as reason, network
    from {{ ref('stg_edges') }}
    where source_id = target_id
    group by all
)

{{ notes_of([
    'descriptives', 'boards', 'intervals', 'horizons', 'headlines', 'foresight',
    'sociomatrices', 'self_loops'
]) }}
union all
select note from {{ ref('int_quote_notes') }}
union all
select note from {{ ref('int_scenario_results') }}
where note is not null
union all
select note from {{ union_of('notes') }}
{%- for model in models_of_fits() %}
    union all
    select note from {{ ref(model) }}
    where note is not null
{%- endfor %}
