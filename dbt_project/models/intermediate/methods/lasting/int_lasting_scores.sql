{{ config(materialized='view') }}

select 'loss_share' as measure, 'lasting' as method, sample, date, entity_id, loss_share as value
from {{ ref('int_capital') }}
where loss_share is not null

union all

select 'capital_left' as measure, method, sample, date, entity_id, capital_left as value
from {{ ref('int_capital') }}
where capital_left is not null
