select network, date, source_id, target_id, weight, covariates, file
from {{ source('study', 'edges') }}
