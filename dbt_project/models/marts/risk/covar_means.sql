{%- set keys = 'source_id, target_id, level, method, sample' -%}

select
    source_id, target_id, span_kind, span, level, method, sample, start_date, end_date,
    n, covar, delta_covar, {{ source_level() }} as source_level
from {{ span_means(ref('int_covar_sums'), keys, ['covar', 'delta_covar']) }}
