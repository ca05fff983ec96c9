with tested as (
    {{ tested_series('so_far') }}
),

shares as (
    select
        method,
        date,
        sum(violations) / sum(n) as hit_rate,
        {{ rejected_share() }} as rejected_share,
        bool_and(has_verdict) as has_verdict
    from tested
    where measure = 'covar'
    group by method, date
),

boards as (
    select
        shares.*,
        pooled.hit_rate_low,
        pooled.hit_rate_high,
        {{ board_passes('pooled.passes', 'shares.has_verdict', 'shares.rejected_share') }} as passes
    from shares
    inner join {{ ref('int_backtest_counts') }} as pooled using (method, date)
    where pooled.scope = 'method_so_far' and pooled.measure = 'covar'
),

figures as (
    select * from {{ ref('int_figure_tests') }}
    where date is not null and source_id is null
),

verdicts as (
    select
        method,
        date,
        {{ verdict('boards', 'figures') }} as verdict,
        boards.hit_rate,
        boards.rejected_share,
        figures.violations / figures.n as figure_hit_rate,
        figures.p_value as figure_p,
        boards.hit_rate_low,
        boards.hit_rate_high,
        figures.hit_rate_low as figure_hit_rate_low,
        figures.hit_rate_high as figure_hit_rate_high
    from boards
    full join figures using (method, date)
),

years as (
    select * from {{ ref('int_ranking_backtests') }}
    where known_from is not null and measure = 'delta_covar_quarter_mean'
)

select
    verdicts.method,
    list_first({{ setting('levels') }}) as level,
    verdicts.date,
    verdicts.verdict,
    verdicts.hit_rate,
    verdicts.rejected_share,
    verdicts.figure_hit_rate,
    verdicts.figure_p,
    years.correlation,
    years.best_naive,
    years.difference,
    years.difference_p,
    verdicts.hit_rate_low,
    verdicts.hit_rate_high,
    verdicts.figure_hit_rate_low,
    verdicts.figure_hit_rate_high
from verdicts
asof left join years on verdicts.method = years.method and verdicts.date >= years.known_from
order by verdicts.method, verdicts.date
