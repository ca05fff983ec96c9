select
    network,
    level,
    model,
    statistic,
    replica,
    predicted,
    observed
from {{ ref('int_social_fits') }}
where part = 'replica'
order by network, level, model, statistic, replica
