{{ config(materialized='view') }}

select
    measure, method, outcome, known_from, n,
    correlation, best_naive, naive_correlation, difference, difference_p
from {{ ref('int_ranking_backtests') }}
where known_from is not null
order by measure, method, known_from
