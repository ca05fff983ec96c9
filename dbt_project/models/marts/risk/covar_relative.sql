{{ config(materialized='view') }}

with mean_var as (
    select
        entity_id,
        level,
        method,
        sample,
        avg(var) as var
    from {{ ref('value_at_risk') }}
    group by entity_id, level, method, sample
)

select
    covar.source_id,
    covar.target_id,
    covar.date,
    covar.level,
    covar.method,
    covar.sample,
    covar.covar - own.var as covar_minus_var,
    100 * {{ ratio('covar.delta_covar', 'mean_var.var') }} as delta_covar_percent
from {{ ref('covar') }} as covar
left join {{ ref('value_at_risk') }} as own
    on
        covar.target_id = own.entity_id
        and covar.date = own.date
        and covar.level = own.level
        and covar.method = own.method
        and covar.sample = own.sample
left join mean_var
    on
        covar.target_id = mean_var.entity_id
        and covar.level = mean_var.level
        and covar.method = mean_var.method
        and covar.sample = mean_var.sample
