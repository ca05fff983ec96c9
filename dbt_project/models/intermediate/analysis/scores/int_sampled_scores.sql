{{ config(materialized='incremental', pre_hook='{{ delete_changed_rows() }}') }}

with dates as (
    select max(date) as date
    from {{ ref('int_calendar') }}
    where role in ('quoted', 'next')
    group by role, last_day(date)
)

select date, measure, method, sample, entity_id, risk
from {{ ref('int_scores') }}
where
    {{ changed() }}
    and date in (select dates.date from dates)
    and (level is null or level = list_first({{ setting('levels') }}))
    and is_valid
    and risk is not null
