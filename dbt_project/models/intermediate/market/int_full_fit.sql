{{ config(materialized='incremental', unique_key='only_row') }}

with dates as (
    select date from {{ ref('int_calendar') }}
    where role = 'quoted'
),

progress as (
    select
        max(dates.date) as last_date,
        {%- if is_incremental() %}
            max(dates.date) filter (where dates.date <= earlier.fitted_to) as held_date,
            count(*) filter (where dates.date > earlier.fitted_to) as new_periods
        {%- else %}
            null::date as held_date,
            0 as new_periods
        {%- endif %}
    from dates
    {%- if is_incremental() %}
        cross join {{ this }} as earlier
    {%- endif %}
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
