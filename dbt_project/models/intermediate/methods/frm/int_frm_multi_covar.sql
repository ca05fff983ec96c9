{{ config(materialized='view') }}

select
    entity_id,
    date,
    level,
    'expectile_lasso' as method,
    'rolling' as sample,
    coevar as covar,
    fitted as fitted_quantile
from {{ ref('int_frm_fits') }}
where coevar is not null
