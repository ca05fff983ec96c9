-- The readers have converted the amounts with these.
-- depends_on: {{ source('study', 'fx_rates') }}
select
    entity_id, date, assets, equity, known_on,
    separate_accounts, interbank_assets, interbank_liabilities, file
from {{ source('study', 'balance_sheets') }}
