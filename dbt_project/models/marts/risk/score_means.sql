{%- set keys = 'measure, method, sample, level, entity_id' -%}

select
    measure, method, sample, level, span_kind, span, entity_id, n, value,
    rank() over peers as rank
from {{ span_means(ref('int_scores'), keys, ['value', 'risk'], 'is_valid and value is not null') }}
window peers as (partition by measure, method, sample, level, span_kind, span order by risk desc)
