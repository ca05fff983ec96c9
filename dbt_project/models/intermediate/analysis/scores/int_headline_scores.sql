with upcoming as (
    select date from {{ ref('int_calendar') }}
    where role = 'next'
),

samples as (
    select
        measure,
        method,
        {{ preferred_sample() }} as sample
    from {{ ref('int_sampled_scores') }}
    group by all
),

headline as (
    select scores.* from {{ ref('int_sampled_scores') }} as scores
    inner join samples using (measure, method, sample)
)

select date, measure, method, sample, entity_id, risk from headline

union all

-- Forecasts reach one date further than the rest, which join them there as they last stood.
select
    upcoming.date,
    headline.measure,
    headline.method,
    headline.sample,
    headline.entity_id,
    headline.risk
from headline
cross join upcoming
where
    headline.sample != 'forecast'
    and headline.date = (
        select max(calendar.date) from {{ ref('int_calendar') }} as calendar
        where calendar.role = 'quoted'
    )
    and upcoming.date in (select forecasts.date from headline as forecasts)
