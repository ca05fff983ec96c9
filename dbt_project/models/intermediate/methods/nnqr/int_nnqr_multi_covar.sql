{{ config(materialized='view') }}

select
    entity_id,
    date,
    level,
    method,
    sample,
    covar,
    fitted_quantile
from {{ fits('int_nnqr_fits') }}
where source_id is null
