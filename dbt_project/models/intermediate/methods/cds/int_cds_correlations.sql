select
    one.network,
    one.date,
    one.entity_id as source_id,
    other.entity_id as target_id,
    {{ spearman('one', 'other') }} as correlation
from {{ ref('int_cds_nodes') }} as one
inner join {{ ref('int_cds_nodes') }} as other
    on one.network = other.network and one.date = other.date and one.entity_id < other.entity_id
where one.ranks is not null and other.ranks is not null
