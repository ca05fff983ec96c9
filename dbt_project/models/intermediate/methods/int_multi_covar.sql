{{ config(materialized='view') }}

select entity_id, date, level, method, sample, covar, fitted_quantile
from {{ union_of('multi_covar') }}
