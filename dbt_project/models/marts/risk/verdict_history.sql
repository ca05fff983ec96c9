with tested as (
    {{ tested_series('so_far') }}
),

boards as (
    select
        method,
        date,
        sum(violations) / sum(n) as hit_rate,
        {{ rejected_share() }} as rejected_share,
        {{ board_passes('bool_and(has_verdict)', rejected_share()) }} as passes
    from tested
    group by method, date
),

figures as (
    select * from {{ ref('int_figure_tests') }}
    where date is not null
),

verdicts as (
    select
        method,
        date,
        {{ verdict('boards', 'figures') }} as verdict,
        boards.hit_rate,
        boards.rejected_share,
        figures.violations / figures.n as figure_hit_rate,
        figures.p_value as figure_p
    from boards
    full join figures using (method, date)
),

years as (
    select * from {{ ref('int_ranking_backtests') }}
    where known_from is not null
)

select
    verdicts.method,
    list_first({{ setting('levels') }}) as level,
    verdicts.* exclude (method),  -- noqa: RF02
    years.correlation,
    years.best_naive,
    years.difference,
    years.difference_p
from verdicts
asof left join years on verdicts.method = years.method and verdicts.date >= years.known_from
order by verdicts.method, verdicts.date
