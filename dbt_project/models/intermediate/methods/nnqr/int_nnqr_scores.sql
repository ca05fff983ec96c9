{{ config(materialized='view') }}

{% for score in ['sfi', 'shi'] %}
    select '{{ score }}' as measure, method, sample, level, date, entity_id, {{ score }} as value
    from {{ ref('int_nnqr_fits') }}
    where {{ score }} is not null
    {{ 'union all' if not loop.last }}
{% endfor %}
