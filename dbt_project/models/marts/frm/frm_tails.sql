{{ config(materialized='view') }}

select
    entity_id,
    date,
    level,
    coevar,
    evar,
    es
from {{ ref('int_frm_fits') }}
where coevar is not null
