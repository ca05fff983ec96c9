{{ config(materialized='view') }}

-- A new date moves the last month's end and the last two dates, which may be months in a monthly
-- study. Sums are kept by year, so whole years are remade.
select
    date_trunc('year', greatest(watermark.unchanged_to, date '0002-01-01') - 100)::date
        as changed_since,
    not full_fit.is_held
    or watermark.unchanged_to < full_fit.fitted_to
    -- A week or month can gain a quote after the date that it bears.
    or (watermark.unchanged_to = full_fit.fitted_to and {{ setting('frequency') }} != 'daily')
        as has_full_changed
from {{ source('study', 'watermark') }} as watermark
cross join {{ ref('int_full_fit') }} as full_fit
