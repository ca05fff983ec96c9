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


{#- An aggregate over `tested_series`: the share of series that either test rejects at 1%. -#}
{% macro rejected_share() -%}
    avg((least(kupiec_p, christoffersen_p) < 0.01)::int)
{%- endmacro %}


{#- The pooled test's verdict, unless the series' own tests reject. Two tests at 1% reject at most
    2% of correct series. So by Markov's inequality they reject a fifth at most one time in ten,
    however the series move together. -#}
{% macro board_passes(pooled_passes, has_verdict, rejected_share) -%}
    ({{ pooled_passes }} and not ({{ has_verdict }} and {{ rejected_share }} >= 0.2))
{%- endmacro %}


{#- From two rows, either of which may be absent, with `method` and `passes`. One that passes cannot
    vouch for one that is too early to judge. -#}
{% macro verdict(board, figure) -%}
    case ({{ board }}.method is null or {{ board }}.passes)
        and ({{ figure }}.method is null or {{ figure }}.passes)
        when true
            then if(coalesce({{ board }}.method, {{ figure }}.method) is null, 'not_backtested', 'passes')
        when false then 'fails'
        else 'too_early'
    end
{%- endmacro %}
