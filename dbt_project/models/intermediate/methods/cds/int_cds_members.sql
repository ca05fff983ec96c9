with compared as (
    select
        entity_id,
        period,
        if({{ setting('cds.basis') }} = 'changes', change_bp, spread_bp) as value
    from {{ ref('int_cds_spreads') }}
    where kind in ('institution', 'sovereign') and country is not null
),

ranked as (
    {{ window_ranks('compared', 'entity_id', setting('cds.window')) }}
),

members as (
    select
        spreads.entity_id,
        spreads.date,
        spreads.country,
        spreads.kind = 'sovereign' as is_sovereign,
        spreads.intensity,
        ranked.ranks
    from ranked
    inner join {{ ref('int_cds_spreads') }} as spreads using (entity_id, period)
)

select
    *,
    bool_or(is_sovereign) over at_home and count_if(not is_sovereign) over at_home >= 2
        as is_decomposed
from members
window at_home as (partition by date, country)
qualify is_sovereign or is_decomposed
