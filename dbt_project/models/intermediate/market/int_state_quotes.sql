{{ config(materialized='view') }}

with gaps as (
    select
        series_id,
        date,
        value,
        coalesce(date - lag(date) over history, lead(date) over history - date, 0) as gap
    from {{ ref('stg_state_variables') }}
    window history as (partition by series_id order by date)
)

-- A variable's own period is the usual gap between its last dozen quotes.
select
    series_id,
    date,
    value,
    date + greatest(10, (3 * median(gap) over recent)::int) as usable_until
from gaps
window recent as (partition by series_id order by date rows 11 preceding)
