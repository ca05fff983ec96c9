{{ config(materialized='view') }}

select
    name,
    start_date,
    end_date
from {{ ref('stg_events') }}
order by start_date, name
