{{ config(materialized='view') }}

-- One firm's surplus does not cover another's shortfall.
select
    'srisk' as index_name,
    method,
    sample,
    null::double as level,
    date,
    sum(greatest(value, 0) order by entity_id) as value
from {{ ref('int_srisk_scores') }}
where measure = 'srisk'
group by method, sample, date
