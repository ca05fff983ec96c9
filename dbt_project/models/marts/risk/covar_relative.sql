{{ config(materialized='view') }}

-- A forecast may not know later VaRs, so its mean runs up to its own date.
with own as (
    select
        *,
        case
            when sample = 'forecast' then avg(var) over so_far else avg(var) over history
        end as mean_var
    from {{ ref('int_matching_var') }}
    window
        history as (partition by entity_id, level, method, sample),
        so_far as (partition by entity_id, level, method, sample order by date)
)

select
    covar.source_id,
    covar.target_id,
    covar.date,
    covar.level,
    covar.method,
    covar.sample,
    covar.covar - own.var as covar_minus_var,
    100 * {{ ratio('covar.delta_covar', 'own.mean_var') }} as delta_covar_percent,
    covar.source_level
from {{ ref('covar') }} as covar
left join own
    on
        covar.target_id = own.entity_id
        and covar.date = own.date
        and covar.level = own.level
        and covar.method = own.method
        and covar.sample = own.sample
