select
    network,
    level,
    model,
    entity_id,
    sender_effect,
    sender_sd,
    receiver_effect,
    receiver_sd
from {{ ref('int_social_fits') }}
where part = 'effect'
order by network, level, model, entity_id
