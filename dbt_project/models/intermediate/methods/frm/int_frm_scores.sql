{{ config(materialized='view') }}

select
    'frm' as measure,
    loss as method,
    'rolling' as sample,
    level,
    date,
    entity_id,
    penalty as value
from {{ ref('int_frm_fits') }}
where penalty is not null
