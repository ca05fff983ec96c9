{{ config(materialized='view') }}

select
    series_id as entity_id,
    * exclude (series, series_id)
from {{ ref('int_series_stats') }}
where series = 'cds'
order by entity_id
