with boundaries as (
    select distinct unnest([start_date, end_date + 1]) as date
    from {{ ref('int_spans') }}
)

select
    calendar.date,
    boundaries.date as stretch
from {{ ref('int_calendar') }} as calendar
asof inner join boundaries on calendar.date >= boundaries.date
where calendar.role = 'quoted'
