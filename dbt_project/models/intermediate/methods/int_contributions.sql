{{ config(materialized='view') }}

select
    source_id as entity_id,
    date,
    level,
    method,
    sample,
    covar,
    delta_covar
from {{ ref('int_covar') }}
where target_id = {{ setting('system_id') }}
