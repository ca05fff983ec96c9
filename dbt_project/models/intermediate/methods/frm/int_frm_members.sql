{{ config(materialized='view') }}

select
    'frm_' || loss as network,
    level,
    'rolling' as sample,
    date,
    entity_id
from {{ fits('int_frm_fits') }}
