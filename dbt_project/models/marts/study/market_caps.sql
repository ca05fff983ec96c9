{{ config(materialized='view') }}

select
    entity_id,
    date,
    market_cap
from {{ ref('int_market_caps') }}
where market_cap is not null
order by entity_id, date
