-- Powers are taken about the median, which keeps them accurate, and exactly 0 for a flat series.
-- Prices that grow at a fixed rate give returns that differ by rounding alone: those are flat too.
with centred as (
    select
        *,
        case
            when series = 'return' and max(value) over history < min(value) over history + 1e-14
                then 0
            else value - median(value) over history
        end as deviation
    from {{ ref('int_series') }}
    window history as (partition by series, series_id)
),

powers as (
    select
        series,
        series_id,
        count(*) as n,
        avg(value) as mean,
        median(value) as median,
        stddev_samp(deviation) as sd,
        min(value) as min,
        max(value) as max,
        {{ mean_powers('deviation') }}
    from centred
    group by series, series_id
),

shapes as (
    select
        * exclude (m1, m2, m3, m4),
        {{ skewness_from_powers() }} as skewness,
        {{ excess_kurtosis_from_powers() }} as excess_kurtosis,
        n * (pow(skewness, 2) + pow(excess_kurtosis, 2) / 4) / 6 as jarque_bera
    from powers
)

select
    shapes.*,
    chi_square_tail(shapes.jarque_bera, 2) as jarque_bera_p,
    unit_roots.adf,
    unit_roots.adf_p
from shapes
left join {{ ref('int_unit_roots') }} as unit_roots
    on
        shapes.series = unit_roots.series
        and shapes.series_id = unit_roots.series_id
        and shapes.sd > 0
