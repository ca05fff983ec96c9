with tops as (
    select
        spreads.*,
        layers.common_top,
        layers.joint_top,
        if(members.is_sovereign, layers.joint_top, layers.financial_top) as shared_top
    from {{ ref('int_cds_spreads') }} as spreads
    left join {{ ref('int_cds_members') }} as members using (entity_id, date)
    left join {{ ref('int_cds_layers') }} as layers
        on members.date = layers.date and members.country = layers.country and layers.is_measured
)

select
    entity_id,
    date,
    spread_bp,
    intensity,
    intensity - shared_top as idiosyncratic,
    shared_top - joint_top as financial,
    joint_top - common_top as joint,
    common_top as common
from tops
order by entity_id, date
