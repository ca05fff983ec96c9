{{ config(tags='qrf') }}

with losses as (
    select
        source_id,
        target_id,
        level,
        unnest(oob_losses) as point
    from {{ ref('int_covar_static_qrf') }}
)

select
    source_id,
    target_id,
    level,
    point['trees'] as trees,
    point['tick_loss'] as tick_loss
from losses
order by level desc, source_id asc, target_id asc, trees asc
