with carried as (
    select
        entity_id,
        value,
        {{ days_carried() }} as day
    from {{ ref('int_quotes') }}
    where is_price
)

select
    carried.entity_id,
    calendar.period,
    calendar.date,
    arg_max(carried.value, carried.day) as price
from carried
inner join {{ ref('int_quote_dates') }} as dates on carried.day = dates.day
inner join {{ ref('int_calendar') }} as calendar on dates.period_date = calendar.date
group by carried.entity_id, calendar.period, calendar.date
