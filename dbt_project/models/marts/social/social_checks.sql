select
    network,
    level,
    model,
    statistic,
    observed,
    avg(predicted order by replica) as predicted_mean,
    quantile_cont(predicted, 0.025) as lower_95,
    quantile_cont(predicted, 0.975) as upper_95,
    count(*) filter (where predicted >= observed) / count(*) as p_value
from {{ ref('social_replicas') }}
group by all
order by network, level, model, statistic
