-- Summing in a fixed order gives the same bits on any number of threads.
select
    'sfi' as measure,
    'nnqr' as method,
    sample,
    level,
    date,
    target_id as entity_id,
    list_sum(list_sort(list(source_distress * effect))) as value
from {{ ref('int_nnqr_effects') }}
group by all

union all

select
    'shi' as measure,
    'nnqr' as method,
    sample,
    level,
    date,
    source_id as entity_id,
    list_sum(list_sort(list(target_distress * effect))) as value
from {{ ref('int_nnqr_effects') }}
group by all
