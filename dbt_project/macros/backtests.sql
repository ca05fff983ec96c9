{#- Every test of each series in int_backtest_counts, on its `own` dates or the `common` ones.

    nij counts the dates in state j that follow one in state i, where 1 is a breach. No breach is
    always green, although in a few dates it has a chance above 95%. -#}
{% macro tested_series(scope) -%}
    with ratios as (
        select
            *,
            n - 1 - n11 - n01 - n10 as n00,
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
        from {{ ref('int_backtest_counts') }}
        where scope = '{{ scope }}'
    )

    select
        *,
        chi_square_tail(kupiec_lr, 1) as kupiec_p,
        chi_square_tail(independence_lr, 1) as independence_p,
        chi_square_tail(kupiec_lr + independence_lr, 2) as christoffersen_p,
        chi_square_tail(dq, dq_df) as dq_p,
        case
            when recent_violations = 0 then 'green'
            when binomial_cdf(recent_violations, recent_n, level) < 0.95 then 'green'
            when binomial_cdf(recent_violations, recent_n, level) < 0.9999 then 'yellow'
            else 'red'
        end as traffic_light
    from ratios
{%- endmacro %}
