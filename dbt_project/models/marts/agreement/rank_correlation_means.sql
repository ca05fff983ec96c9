{{ config(materialized='view') }}

select
    measure,
    method,
    other_measure,
    other_method,
    count(*) as dates,
    avg(correlation order by date) as correlation
from {{ ref('rank_correlations') }}
where correlation is not null
group by all
