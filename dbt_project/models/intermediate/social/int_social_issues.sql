select
    entity_id,
    kind,
    concat('Social models of ', network, ' at level ' || level, ': ', detail) as detail
from {{ ref('int_social_fits') }}
where part = 'note'
