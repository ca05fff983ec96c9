with tested as (
    {{ tested_series('so_far') }}
),

shares as (
    select
        measure,
        method,
        date,
        {{ rejected_share() }} as rejected_share,
        bool_and(has_verdict) as has_verdict
    from tested
    group by measure, method, date
),

boards as (
    select
        methods.measure,
        shares.method,
        shares.date,
        {{ board_passes('pooled.passes', 'shares.has_verdict', 'shares.rejected_share') }} as passes
    from shares
    inner join {{ ref('int_backtest_counts') }} as pooled using (measure, method, date)
    inner join {{ ref('stg_methods') }} as methods
        on shares.measure = methods.backtested_as and shares.method = methods.method
    where pooled.scope = 'method_so_far'
),

figures as (
    select methods.measure, tests.method, tests.date, tests.passes
    from {{ ref('int_figure_tests') }} as tests
    inner join {{ ref('stg_methods') }} as methods
        on
            tests.measure = methods.tested_as || '_pooled'
            and tests.method = methods.method
            and (tests.target_id is null) = (methods.measure = 'exposure_delta_covar')
    where tests.date is not null
)

select measure, method, date, {{ verdict('boards', 'figures') }} as verdict
from boards
full join figures using (measure, method, date)
