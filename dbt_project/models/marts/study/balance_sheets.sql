select
    entity_id,
    date,
    assets,
    equity,
    known_on
from {{ ref('stg_balance_sheets') }}
order by entity_id, date
