{{ config(materialized='view') }}

select
    entity_id,
    date,
    distance_to_default,
    default_probability,
    asset_value,
    asset_volatility,
    market_cap,
    volatility,
    debt
from {{ ref('int_merton_fits') }}
where entity_id is not null
