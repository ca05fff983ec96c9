{{ config(materialized='view') }}

with indices as (
    select
        case
            {%- for entry in var('registry').methods
                if entry.family == 'spillover' and entry.indices %}
                when method = '{{ entry.method }}' then '{{ entry.indices | first }}'
            {%- endfor %}
        end as index_name,
        method,
        date,
        avg(from_others order by entity_id) as value
    from {{ ref('int_spillovers') }}
    group by method, date

    union all

    select 'absorption_ratio' as index_name, 'pca' as method, date, absorption_ratio as value
    from {{ ref('int_spillover_fits') }}
    where absorption_ratio is not null
)

select
    index_name,
    method,
    'rolling' as sample,
    null::double as level,
    date,
    value
from indices
