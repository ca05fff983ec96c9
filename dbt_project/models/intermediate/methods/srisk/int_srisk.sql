{{ config(materialized='view') }}

select
    entity_id,
    date,
    sample,
    volatility,
    correlation,
    beta,
    lrmes,
    market_cap,
    debt,
    srisk,
    lacking_today,
    greatest(srisk, 0) - lacking_today as crisis_adds,
    capital_left,
    capital_ratio,
    sheet_date,
    dcc_beta,
    method
from {{ ref('int_capital') }}
where beta is not null and list_contains({{ setting('measures') }}, 'srisk')
