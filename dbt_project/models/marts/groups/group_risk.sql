with dates as (
    select max(date) as date from {{ ref('int_group_days') }}
    group by last_day(date)
    union
    select date from {{ ref('headline_history') }}
)

select * from {{ ref('int_group_days') }}
where date in (select dates.date from dates)
order by group_kind, date, group_name
