with pairs as (
    select
        one.entity_id,
        other.entity_id as other_id,
        one.date,
        case one.is_sovereign::int + other.is_sovereign::int
            when 2 then 'common'
            when 1 then 'joint'
            else 'financial'
        end as layer,
        case when layer != 'common' then one.country end as country,
        {{ spearman('one', 'other') }} as correlation,
        one.intensity + other.intensity as both_intensities
    from {{ ref('int_cds_members') }} as one
    inner join {{ ref('int_cds_members') }} as other
        on one.date = other.date and one.entity_id < other.entity_id
    where
        (one.country = other.country or (one.is_sovereign and other.is_sovereign))
        and one.ranks is not null
        and other.ranks is not null
)

select
    * exclude (both_intensities),
    {{ shared_intensity('correlation', 'both_intensities') }} as shared_intensity
from pairs
