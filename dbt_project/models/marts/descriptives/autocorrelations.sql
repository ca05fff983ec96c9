with series as (
    select entity_id, period, 'price' as series, price as value from {{ ref('int_prices') }}
    union all
    select entity_id, period, 'return' as series, period_return from {{ ref('int_returns') }}
),

centred as (
    select
        entity_id,
        series,
        period,
        if(min(value) over history < max(value) over history, value - avg(value) over history, 0)
            as deviation
    from series
    window history as (partition by entity_id, series)
),

-- A missing period adds nothing to any product, and keeps the others the right distance apart.
histories as (
    select
        spans.entity_id,
        spans.series,
        list(coalesce(centred.deviation, 0) order by spans.period) as deviations
    from (
        select
            entity_id,
            series,
            unnest(generate_series(min(period), max(period))) as period
        from series
        group by entity_id, series
    ) as spans
    left join centred using (entity_id, series, period)
    group by all
)

select
    histories.entity_id,
    histories.series,
    lags.lag::int as lag,
    list_dot_product(
        list_slice(histories.deviations, lags.lag + 1, -1),
        list_slice(histories.deviations, 1, -lags.lag - 1)
    ) / nullif(list_dot_product(histories.deviations, histories.deviations), 0) as autocorrelation
from histories
inner join generate_series(1, 20) as lags (lag) on lags.lag < len(histories.deviations)
order by histories.entity_id, histories.series, lags.lag
