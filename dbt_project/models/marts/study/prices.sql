{{ config(materialized='view') }}

select
    entity_id,
    date,
    price
from {{ ref('int_prices') }}
order by entity_id, date
