-- SNRI = Σ u_i·w_j·a_ji, which is Σ w_j·SFI_j.
select
    'snri' as index_name,
    method,
    sample,
    level,
    date,
    sum((1 + abs(targets.covar)) * scores.value order by entity_id) as value
from {{ ref('int_nnqr_scores') }} as scores
inner join {{ ref('int_nnqr_multi_covar') }} as targets
    using (entity_id, date, level, method, sample)
where scores.measure = 'sfi'
group by all
