{%- set parts = [
    'quote', 'descriptive', 'var', 'covar', 'nnqr', 'frm', 'cds', 'network', 'social'
] -%}

with issues as (
    select * from {{ ref('stg_findings') }}
    {%- for part in parts %}
        union all by name
        select * from {{ ref('int_' ~ part ~ '_issues') }}
    {%- endfor %}
)

select
    file,
    entity_id,
    date,
    kind,
    detail
from issues
order by kind, entity_id, date, detail
