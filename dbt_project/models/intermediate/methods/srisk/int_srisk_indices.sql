{{ config(materialized='view') }}

-- One firm's surplus does not cover another's shortfall.
select
    'srisk' as index_name,
    'dcc' as method,
    figures.sample,
    null::double as level,
    figures.date,
    sum(greatest(figures.srisk, 0) order by figures.entity_id) as value
from {{ ref('int_srisk') }} as figures
where figures.srisk is not null
group by figures.sample, figures.date
