{{ config(materialized='view') }}

select
    entity_id,
    date,
    level,
    sample,
    var as value
from {{ ref('int_var_qrf') }}
where sample != 'full' or {{ setting('distress_var') }} = 'model'

union all by name

select * from {{ ref('int_distress_cornish_fisher') }}
