-- An in-sample fit passes through some returns exactly; rounding must not make those breaches.
with outcomes as (
    select
        predictions.*,
        returns.period,
        returns.period_return - predictions.quantile as error,
        (error < -1e-12)::int as breach
    from {{ ref('int_predictions') }} as predictions
    inner join {{ ref('int_returns') }} as returns
        on predictions.target_id = returns.entity_id and predictions.date = returns.date
    where predictions.quantile is not null
),

-- Each breach rides in the last bit of its period: sorting short lists of integers is several
-- times quicker than a window function over every row.
histories as (
    select
        measure,
        source_id,
        target_id,
        level,
        method,
        sample,
        count(*) as n,
        sum(breach)::bigint as violations,
        avg(error * (level - (error < 0)::int)) as tick_loss,
        list_transform(list_sort(list((2 * period + breach)::int)), lambda i: i & 1) as breaches
    from outcomes
    group by measure, source_id, target_id, level, method, sample
),

transitions as (
    select
        * exclude (breaches),
        list_dot_product(breaches[2:], breaches[:-2]) as n11,
        violations - n11 - breaches[1] as n01,
        violations - n11 - breaches[-1] as n10,
        n - 1 - n11 - n01 - n10 as n00
    from histories
),

ratios as (
    select
        *,
        greatest(
            2 * {{ bernoulli_log_likelihood('violations', 'n - violations') }}
            - 2 * {{ bernoulli_log_likelihood('violations', 'n - violations', 'level') }},
            0
        ) as kupiec_lr,
        case
            when n > 1
                then greatest(
                    2 * {{ bernoulli_log_likelihood('n01', 'n00') }}
                    + 2 * {{ bernoulli_log_likelihood('n11', 'n10') }}
                    - 2 * {{ bernoulli_log_likelihood('n01 + n11', 'n00 + n10') }},
                    0
                )
        end as independence_lr
    from transitions
)

select
    measure,
    source_id,
    target_id,
    level,
    method,
    sample,
    n,
    violations,
    violations / n as hit_rate,
    binomial_quantile(0.025, n, level)::bigint as accept_low,
    binomial_quantile(0.975, n, level)::bigint as accept_high,
    kupiec_lr,
    chi_square_tail(kupiec_lr, 1) as kupiec_p,
    independence_lr,
    chi_square_tail(independence_lr, 1) as independence_p,
    chi_square_tail(kupiec_lr + independence_lr, 2) as christoffersen_p,
    tick_loss
from ratios
order by measure desc, method asc, sample asc, level desc, source_id asc, target_id asc
