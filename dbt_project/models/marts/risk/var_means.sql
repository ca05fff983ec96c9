{%- set keys = 'entity_id, level, method, sample' -%}

select entity_id, span_kind, span, level, method, sample, start_date, end_date, n, var, es
from {{ span_means(ref('int_var_sums'), keys, ['var', 'es']) }}
