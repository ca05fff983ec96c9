select
    network,
    level,
    model,
    entity_id,
    dimension,
    sender_position,
    receiver_position
from {{ ref('int_social_fits') }}
where part = 'position'
order by network, level, model, entity_id, dimension
