{{ config(materialized='view') }}

select * exclude (known_from), difference < 0 as naive_wins
from {{ ref('int_ranking_backtests') }}
where known_from is null
order by outcome asc, event asc nulls first, correlation desc, measure asc, method asc
