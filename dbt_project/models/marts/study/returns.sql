{{ config(materialized='view') }}

select
    entity_id,
    date,
    period_return
from {{ ref('int_returns') }}
order by entity_id, date
