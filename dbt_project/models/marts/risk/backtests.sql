with quantiles as (
    {{ tested_series('own') }}
),

tested as (
    select
        * exclude (scope),
        n * level as expected_violations,
        'breaches of the ' || if(measure = 'var', 'VaR', 'fitted quantile') as tested
    from quantiles

    union all by name

    select
        *,
        'forecast' as sample,
        if(kupiec_lr is null, null, p_value) as kupiec_p,
        case
            when measure like 'joint_breach%' then 'breaches of CoVaR, with the source in distress'
            when measure like 'versus%' then 'VaR and CoVaR against a rival''s'
            when measure = 'es' then 'the return over ES, on a breach of VaR'
            else 'the loss less MES, with the system in distress'
        end as tested
    from {{ ref('int_figure_tests') }}
    where date is null
)

select
    measure,
    source_id,
    target_id,
    level,
    method,
    sample,
    n,
    violations,
    violations / n as hit_rate,
    if(kupiec_lr is null, null, binomial_quantile(0.025, n, level))::bigint as accept_low,
    if(kupiec_lr is null, null, binomial_quantile(0.975, n, level))::bigint as accept_high,
    kupiec_lr,
    kupiec_p,
    independence_lr,
    independence_p,
    christoffersen_p,
    dq,
    dq_df,
    dq_p,
    recent_violations,
    traffic_light,
    tick_loss,
    if(regexp_matches(measure, '^(covar|joint_breach|versus)'), {{ source_level() }}, null)
        as source_level,
    tested,
    expected_violations,
    mean_error,
    statistic,
    p_value,
    passes,
    hit_rate_low,
    hit_rate_high,
    loss_ratio_low,
    loss_ratio_high
from tested
order by measure desc, method asc, sample asc, level desc, source_id asc, target_id asc
