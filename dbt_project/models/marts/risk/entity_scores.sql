{{ config(materialized='view') }}

select
    measure,
    method,
    sample,
    level,
    date,
    entity_id,
    value,
    case when is_valid then rank() over peers end as rank,
    {{ fitted_to_column() }}
from {{ ref('int_scores') }}
window peers as (partition by measure, method, sample, level, date, is_valid order by risk desc)
