{{ config(materialized='view') }}

select
    entity_id,
    date,
    assets,
    equity,
    known_on,
    separate_accounts,
    interbank_assets,
    interbank_liabilities
from {{ ref('stg_balance_sheets') }}
order by entity_id, date
