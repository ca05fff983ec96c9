with chosen as (
    select * from {{ ref('rankings') }}
    where is_headline and measure = 'delta_covar'
),

scores as materialized (
    select
        scores.measure,
        scores.entity_id,
        scores.date,
        scores.value,
        {{ periods_in(3) }} - 1 as reach,
        dense_rank() over (order by scores.date) as period
    from {{ ref('entity_scores') }} as scores
    inner join chosen using (method, sample, level)
    where scores.measure in ('delta_covar', 'exposure_delta_covar', 'dollar_delta_covar')
),

-- A whole-sample fit has seen what came later, so it has no past.
ends as (
    select max(scores.date) as date, max(scores.period) as period
    from scores
    cross join chosen
    where chosen.sample != 'full' or scores.date = chosen.last_date
    group by last_day(scores.date)
),

wanted as (
    select date, period, false as is_earlier from ends
    union all
    select date, period - {{ periods_in(1) }} as period, true as is_earlier from ends
),

means as (
    select
        measure,
        entity_id,
        period,
        avg(value) over (partition by measure, entity_id order by period range reach preceding)
            as value
    from scores
),

ranked as (
    select
        wanted.date,
        wanted.is_earlier,
        means.entity_id,
        max(means.value) filter (where means.measure = 'delta_covar') as contribution,
        max(means.value) filter (where means.measure = 'exposure_delta_covar') as exposure,
        max(means.value) filter (where means.measure = 'dollar_delta_covar') as dollar_contribution,
        row_number() over (
            partition by wanted.date, wanted.is_earlier order by contribution, means.entity_id
        ) as rank
    from means
    inner join wanted on means.period = wanted.period
    group by wanted.date, wanted.is_earlier, means.entity_id
    having contribution is not null
),

shortfalls as (
    select figures.date, figures.entity_id, figures.srisk
    from (
        select date, entity_id, srisk, 'dcc' as method, sample from {{ ref('srisk') }}
        union all
        select date, entity_id, srisk, 'dcc_simulated' as method, 'rolling' as sample
        from {{ ref('srisk_simulated') }}
    ) as figures
    inner join {{ ref('rankings') }} as rankings using (method, sample)
    where rankings.measure = 'srisk' and rankings.preference = 1
)

select
    latest.date,
    latest.rank,
    latest.entity_id,
    latest.contribution,
    latest.contribution - earlier.contribution as change,
    earlier.rank - latest.rank as places_up,
    latest.exposure,
    latest.dollar_contribution,
    shortfalls.srisk
from ranked as latest
left join ranked as earlier
    on latest.date = earlier.date and latest.entity_id = earlier.entity_id and earlier.is_earlier
left join shortfalls on latest.date = shortfalls.date and latest.entity_id = shortfalls.entity_id
where not latest.is_earlier
order by latest.date, latest.rank
