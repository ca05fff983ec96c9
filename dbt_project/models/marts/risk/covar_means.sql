{%- set keys = 'source_id, target_id, level, method, sample' -%}

select
    source_id, target_id, span_kind, span, level, method, sample, start_date, end_date,
    n, covar, delta_covar
from {{ span_means(ref('covar'), keys, ['covar', 'delta_covar']) }}
