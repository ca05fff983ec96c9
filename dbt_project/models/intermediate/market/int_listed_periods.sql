-- A life that reaches the last quoted period goes on into the next one, for its forecast.
select
    entities.entity_id,
    entities.kind,
    calendar.period,
    calendar.date
from {{ ref('int_entities') }} as entities
inner join {{ ref('int_calendar') }} as calendar
    on calendar.period between entities.first_period and entities.last_period + 1
where calendar.period <= entities.last_period or calendar.role = 'next'
