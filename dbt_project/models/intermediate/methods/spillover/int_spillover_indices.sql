{{ config(materialized='view') }}

with indices as (
    select
        'diebold_yilmaz' as index_name,
        'diebold_yilmaz' as method,
        date,
        avg(from_others order by entity_id) as value
    from {{ ref('int_spillovers') }}
    group by date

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
