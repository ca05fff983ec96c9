{%- set keys = 'entity_id, level, method, sample' -%}

select entity_id, span_kind, span, level, method, sample, start_date, end_date, n, var, es
from {{ span_means(ref('value_at_risk'), keys, ['var', 'es'], 'is_valid') }}
