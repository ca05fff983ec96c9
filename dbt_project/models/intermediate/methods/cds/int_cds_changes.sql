with idiosyncratic as (
    select
        spreads.entity_id,
        spreads.period,
        1e4 * intensities.idiosyncratic as bp
    from {{ ref('int_cds_intensities') }} as intensities
    inner join {{ ref('int_cds_spreads') }} as spreads using (entity_id, date)
    where spreads.kind = 'institution' and intensities.idiosyncratic is not null
)

select 'cds_raw' as network, entity_id, period, change_bp as value
from {{ ref('int_cds_spreads') }}
where kind = 'institution'

union all

select 'cds_idiosyncratic' as network, entity_id, period, {{ change_in_bp('bp') }} as value
from idiosyncratic
window history as (partition by entity_id order by period)
