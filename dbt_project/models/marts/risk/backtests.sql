with tested as (
    {{ tested_series('own') }}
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
    binomial_quantile(0.025, n, level)::bigint as accept_low,
    binomial_quantile(0.975, n, level)::bigint as accept_high,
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
    tick_loss
from tested
order by measure desc, method asc, sample asc, level desc, source_id asc, target_id asc
