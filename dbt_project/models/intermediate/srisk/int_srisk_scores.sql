{{ config(materialized='view') }}

select
    'mes' as measure,
    'dcc' as method,
    sample,
    level,
    date,
    entity_id,
    mes as value
from {{ ref('int_srisk_fits') }}
where mes is not null

{% for measure in ['lrmes', 'srisk'] %}
    union all

    select
        '{{ measure }}' as measure,
        'dcc' as method,
        sample,
        null::double as level,
        date,
        entity_id,
        figures.{{ measure }} as value
    from {{ ref('srisk') }} as figures
    where figures.{{ measure }} is not null
{% endfor %}
