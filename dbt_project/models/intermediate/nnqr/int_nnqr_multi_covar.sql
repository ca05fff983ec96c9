select
    entity_id,
    date,
    level,
    method,
    sample,
    covar,
    fitted_quantile
from {{ ref('int_nnqr_fits') }}
where source_id is null
