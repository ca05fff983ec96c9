{{ config(materialized='view') }}

select 'mes' as measure, 'dcc' as method, sample, level, date, entity_id, mes as value
from {{ ref('int_srisk_fits') }}
where mes is not null
{%- for score in ['lrmes', 'srisk'] %}
    union all by name
    select '{{ score }}' as measure, method, sample, date, entity_id, {{ score }} as value
    from {{ ref('int_srisk') }}
    where {{ score }} is not null
    union all by name
    select
        '{{ score }}' as measure,
        'dcc_simulated' as method,
        'rolling' as sample,
        date,
        entity_id,
        {{ score }} as value
    from {{ ref('int_srisk_simulated') }}
    where {{ score }} is not null
{%- endfor %}
