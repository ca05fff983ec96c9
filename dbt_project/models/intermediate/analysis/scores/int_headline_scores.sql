with month_ends as (
    select max(date) as date
    from {{ ref('int_calendar') }}
    where role = 'quoted'
    group by last_day(date)
),

upcoming as (
    select date from {{ ref('int_calendar') }}
    where role = 'next'
),

dates as (
    select date from month_ends
    union all
    select date from upcoming
),

scores as materialized (
    select date, measure, method, sample, entity_id, risk
    from {{ ref('int_scores') }}
    where
        date in (select dates.date from dates)
        and (level is null or level = list_first({{ setting('levels') }}))
        and is_valid
        and risk is not null
),

samples as (
    select
        measure,
        method,
        {{ preferred_sample() }} as sample
    from scores
    group by all
),

headline as (
    select scores.* from scores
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
    and headline.date = (select max(month_ends.date) from month_ends)
    and upcoming.date in (select forecasts.date from headline as forecasts)
