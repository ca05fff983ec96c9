-- Only an entity that is quoted on the last date has a row after its own last date.
with estimated as (
    select target_id as entity_id, min(date) as first_date, max(date) as last_date
    from {{ ref('int_predictions') }}
    group by target_id
),

lives as (
    select entity_id, min(date) as first_date, max(date) as last_date
    from {{ ref('int_listed_periods') }}
    group by entity_id
)

select estimated.*
from estimated
anti join lives
    on
        estimated.entity_id = lives.entity_id
        and estimated.first_date >= lives.first_date
        and estimated.last_date <= lives.last_date
