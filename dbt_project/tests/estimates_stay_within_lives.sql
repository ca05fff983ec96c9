-- Only an entity that is quoted on the last date has a row after its own last date.
with spans as (
    select
        target_id as entity_id,
        min(date) as first_date,
        max(date) as last_date
    from {{ ref('int_predictions') }}
    group by target_id
)

select spans.*
from spans
anti join (
    select
        entity_id,
        min(date) as first_date,
        max(date) as last_date
    from {{ ref('int_lives') }}
    group by entity_id
) as lives
    on
        spans.entity_id = lives.entity_id
        and spans.first_date >= lives.first_date
        and spans.last_date <= lives.last_date
