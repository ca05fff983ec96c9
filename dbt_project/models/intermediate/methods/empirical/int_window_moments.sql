-- Sums of raw powers cancel badly when returns barely vary. Every window holds exactly one period
-- that is a multiple of its length, so powers are taken about the latest return by that period.
with lives as (
    select returns.entity_id, min(returns.period) as first_period, entities.last_period
    from {{ ref('int_returns') }} as returns
    inner join {{ ref('int_entities') }} as entities on returns.entity_id = entities.entity_id
    group by returns.entity_id, entities.last_period
),

anchors as (
    select
        lives.*,
        settings.var_window - 1 as reach,
        unnest(generate_series(0, lives.last_period, settings.var_window)) as anchor_period
    from lives
    cross join {{ ref('stg_settings') }} as settings
),

blocks as (
    select
        anchors.*,
        returns.period_return as anchor,
        unnest(generate_series(
            anchors.anchor_period - anchors.reach,
            least(anchors.anchor_period + anchors.reach, anchors.last_period)
        )) as period
    from anchors
    asof inner join {{ ref('int_returns') }} as returns
        on anchors.entity_id = returns.entity_id and anchors.anchor_period >= returns.period
),

deviations as (
    select
        blocks.*,
        returns.period_return,
        returns.period_return - blocks.anchor as deviation
    from blocks
    left join {{ ref('int_returns') }} as returns
        on blocks.entity_id = returns.entity_id and blocks.period = returns.period
),

powers as (
    select
        entity_id,
        period,
        anchor,
        period >= greatest(anchor_period, first_period + reach) as is_whole,
        count(deviation) over trailing_window as n,
        median(period_return) over trailing_window as median,
        {{ mean_powers('deviation', 'over trailing_window') }}
    from deviations
    window trailing_window as (
        partition by entity_id, anchor_period
        order by period
        range between reach preceding and current row
    )
),

moments as (
    select
        entity_id,
        period,
        median,
        anchor + m1 as mean,
        sqrt(greatest(m2 - m1 * m1, 0) * n / (n - 1)) as sd,
        {{ skewness_from_powers() }} as skewness,
        {{ excess_kurtosis_from_powers() }} as excess_kurtosis
    from powers
    where is_whole and n >= {{ fewest_in(setting('var_window')) }}
),

samples as (
    select sample from {{ each_setting('samples', 'sample') }}
    where sample != 'full'
    union distinct
    select 'rolling' as sample
    where {{ setting('distress_var') }} = 'cornish_fisher'
),

placed as (
    select
        moments.*,
        samples.sample,
        moments.period + (samples.sample = 'forecast')::int as target_period
    from moments
    cross join samples
)

select
    placed.entity_id,
    placed.sample,
    placed.median,
    placed.mean,
    placed.sd,
    placed.skewness,
    placed.excess_kurtosis,
    lives.date,
    case
        when placed.excess_kurtosis > 0 then round(4 + 6 / placed.excess_kurtosis, 1)
    end as student_df
from placed
inner join {{ ref('int_listed_periods') }} as lives
    on placed.entity_id = lives.entity_id and placed.target_period = lives.period
