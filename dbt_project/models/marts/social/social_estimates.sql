select
    network,
    level,
    model,
    term,
    mean,
    sd,
    lower_95,
    upper_95,
    r_hat,
    ess
from {{ ref('int_social_fits') }}
where part = 'estimate'
order by network, level, model, term
