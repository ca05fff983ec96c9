{{ config(materialized='view') }}

select own.entity_id, own.date, own.level, methods.method, own.sample, own.var
from {{ ref('int_var') }} as own
inner join {{ ref('stg_methods') }} as methods on own.method = methods.var_method
where methods.measure = 'covar'
