{{ config(materialized='view') }}

select
    series_id as variable,
    * exclude (series, series_id)
from {{ ref('int_series_stats') }}
where series = 'state_variable'
order by variable
