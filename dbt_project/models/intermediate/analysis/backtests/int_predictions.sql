{{ config(materialized='view') }}

with predictions as (
    select *, 'var' as measure, entity_id as target_id, var as quantile from {{ ref('int_var') }}
    union all by name
    select *, 'covar' as measure, fitted_quantile as quantile from {{ ref('int_covar') }}
    where
        method not in (
            select methods.method from {{ ref('stg_methods') }} as methods
            where methods.measure = 'covar' and methods.backtested_as is null
        )
    union all by name
    select *, 'multi_covar' as measure, entity_id as target_id, fitted_quantile as quantile
    from {{ ref('int_multi_covar') }}
)

select measure, source_id, target_id, date, level, method, sample, quantile, es as shortfall
from predictions
