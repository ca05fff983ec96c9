{{ config(materialized='view') }}

select
    date,
    entity_id,
    intensity as value,
    rank() over (partition by date order by intensity desc) as rank
from {{ ref('cds_intensities') }}
where
    intensity is not null
    and entity_id in (
        select firms.entity_id from {{ ref('entities') }} as firms
        where firms.kind = 'institution'
    )
