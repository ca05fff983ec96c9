{{ config(materialized='view') }}

select
    entity_id,
    date,
    level,
    'garch' as method,
    sample,
    var,
    es,
    true as is_valid
from {{ ref('int_srisk_fits') }}
where var is not null
