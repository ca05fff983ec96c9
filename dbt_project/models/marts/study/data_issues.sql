{%- set parts = [
    'quote', 'descriptive', 'var', 'covar', 'filtered', 'bootstrap', 'nnqr', 'frm', 'srisk',
    'spillover', 'cds', 'network', 'social', 'scoreboard'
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
