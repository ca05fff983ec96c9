{{ config(materialized='view') }}

with quotes as (
    select *, true as is_price from {{ ref('stg_prices') }}
    union all
    select *, false as is_price from {{ ref('stg_returns') }}
)

select
    series_id as entity_id,
    date,
    value,
    file,
    is_price,
    value > 0 or not is_price as is_valid
from quotes
where {{ within_whole_periods('date', 'quotes') }}
