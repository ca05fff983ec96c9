{{ config(materialized='view') }}

select
    effects.level,
    effects.sample,
    effects.date,
    effects.source_id,
    effects.entity_id as target_id,
    effects.effect,
    1 + abs(sources.var) as source_distress,
    1 + abs(targets.covar) as target_distress
from {{ ref('int_nnqr_fits') }} as effects
inner join {{ ref('int_var_qr') }} as sources
    on
        effects.source_id = sources.entity_id
        and effects.date = sources.date
        and effects.level = sources.level
        and effects.sample = sources.sample
inner join {{ ref('int_nnqr_multi_covar') }} as targets
    on
        effects.entity_id = targets.entity_id
        and effects.date = targets.date
        and effects.level = targets.level
        and effects.sample = targets.sample
where targets.method = 'nnqr'
