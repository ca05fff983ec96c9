select
    entity_id,
    date,
    assets,
    equity
from {{ ref('stg_balance_sheets') }}
order by entity_id, date
