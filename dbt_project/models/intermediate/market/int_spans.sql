with dates as (
    select date from {{ ref('int_calendar') }}
    where role = 'quoted'
)

select
    'quarter' as span_kind,
    format('{}Q{}', year(date), quarter(date)) as span,
    min(date) as start_date,
    max(date) as end_date
from dates
group by span

union all

select
    'event' as span_kind,
    events.name as span,
    min(dates.date) as start_date,
    max(dates.date) as end_date
from {{ ref('stg_events') }} as events
inner join dates on dates.date between events.start_date and events.end_date
group by events.name

union all

select
    'all' as span_kind,
    'all' as span,
    min(date) as start_date,
    max(date) as end_date
from dates
having count(*) > 0
