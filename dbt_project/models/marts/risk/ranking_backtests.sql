select *, difference < 0 as naive_wins from {{ ref('int_ranking_backtests') }}
order by outcome asc, event asc nulls first, correlation desc, measure asc, method asc
