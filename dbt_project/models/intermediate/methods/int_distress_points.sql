{{ config(materialized='view') }}

select method, entity_id, date, level, sample, var
from {{ union_of('var') }}
where sample != 'full' or {{ setting('distress_var') }} = 'model'

union all by name

select methods.method, points.*
from {{ ref('int_distress_cornish_fisher') }} as points
cross join {{ ref('stg_methods') }} as methods
where methods.measure = 'var'
