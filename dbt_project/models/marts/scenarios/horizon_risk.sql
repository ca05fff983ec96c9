{{ config(materialized='view') }}

select
    entity_id, date, horizon, level, var, es,
    contribution, exposure, contribution_covar, exposure_covar
from {{ fits('int_horizon_tails') }}
