{{ config(materialized='view') }}

select
    source_id, target_id, date, level, method, sample,
    covar, delta_covar, coes, delta_coes, fitted_quantile, is_extrapolated
from {{ union_of('covar') }}
