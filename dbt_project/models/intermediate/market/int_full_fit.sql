{{ config(materialized='incremental', unique_key='only_row') }}

with dates as (
    select date from {{ ref('int_calendar') }}
    where role = 'quoted'
),

-- A revision may have removed the date of the last fit.
earlier as (
    {%- if is_incremental() %}
        select min(dates.date) as fitted_to
        from dates
        inner join {{ this }} as last_fit on dates.date >= last_fit.fitted_to
    {%- else %}
        select null::date as fitted_to
    {%- endif %}
),

progress as (
    select
        max(dates.date) as last_date,
        max(earlier.fitted_to) as held_date,
        count(*) filter (where dates.date > earlier.fitted_to) as new_periods
    from dates
    cross join earlier
),

chosen as (
    select
        last_date,
        if(new_periods < {{ setting('full_refit_every') }}, held_date, null) as held_date
    from progress
)

select
    true as only_row,
    coalesce(held_date, last_date) as fitted_to,
    fitted_to < last_date as is_held
from chosen
