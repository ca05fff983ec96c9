{{ config(materialized='view') }}

select
    'frm_' || loss as network,
    level,
    'rolling' as sample,
    date,
    entity_id
from {{ ref('int_frm_fits') }}
