{{ config(materialized='view') }}

select
    variable,
    date,
    value
from {{ ref('int_states') }}
where role = 'quoted' and value is not null
order by variable, date
