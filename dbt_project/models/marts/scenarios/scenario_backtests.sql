select
    split_part(shock, ':', 1) as shocked,
    count(distinct date || shock) as scenarios,
    count(*) as n,
    avg(abs(expected_return - actual_return)) as error,
    avg(abs(fall - actual_return)) as naive_error,
    avg((actual_return between lower and upper)::int) as coverage
from {{ ref('int_scenario_errors') }}
group by shocked
order by shocked
