{{ config(materialized='view') }}

select
    'var' as measure,
    null::varchar as source_id,
    entity_id as target_id,
    date,
    level,
    method,
    sample,
    var as quantile,
    es as shortfall
from {{ ref('value_at_risk') }}

union all

select
    'covar' as measure,
    source_id,
    target_id,
    date,
    level,
    method,
    sample,
    fitted_quantile as quantile,
    null::double as shortfall
from {{ ref('covar') }}

union all

select
    'multi_covar' as measure,
    null::varchar as source_id,
    entity_id as target_id,
    date,
    level,
    method,
    sample,
    fitted_quantile as quantile,
    null::double as shortfall
from {{ ref('multi_covar') }}
