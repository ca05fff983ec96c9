{{ config(materialized='view') }}

select
    'frm_' || loss as network,
    level,
    'rolling' as sample,
    date,
    unnest(source_ids) as source_id,
    entity_id as target_id,
    unnest(slopes) as weight
from {{ ref('int_frm_fits') }}
