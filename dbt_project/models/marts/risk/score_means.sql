{%- set keys = 'measure, method, sample, level, entity_id' -%}

select
    measure, method, sample, level, span_kind, span, entity_id, n, value,
    rank() over peers as rank
from {{ span_means(ref('int_score_sums'), keys, ['value', 'risk']) }}
window peers as (partition by measure, method, sample, level, span_kind, span order by risk desc)
