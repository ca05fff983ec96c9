with tested as (
    {{ tested_series('common') }}
),

shares as (
    select
        measure,
        level,
        method,
        count(*) as series,
        sum(n)::bigint as n,
        sum(violations) / sum(n) as hit_rate,
        avg((kupiec_p >= 0.05)::int) as kupiec_share,
        avg((christoffersen_p >= 0.05)::int) as christoffersen_share,
        avg((dq_p >= 0.05)::int) as dq_share,
        avg((traffic_light = 'green')::int) as green_share,
        {{ rejected_share() }} as rejected_share
    from tested
    group by measure, level, method
),

losses as (
    select * from {{ ref('int_backtest_counts') }}
    where scope = 'method'
)

select
    shares.*,
    {{ board_passes('losses.passes', 'losses.has_verdict', 'shares.rejected_share') }} as passes,
    losses.tick_loss,
    losses.fz0_loss,
    losses.fz0_n,
    losses.rank,
    coalesce(losses.rank = 1, false) as is_best,
    losses.dm,
    chi_square_tail(losses.dm * losses.dm, 1) as dm_p,
    losses.hit_rate_low,
    losses.hit_rate_high,
    losses.hit_rate_p
from shares
inner join losses using (measure, level, method)
order by shares.measure desc, shares.level desc, losses.rank asc
