{%- set quarter, month = periods_in(3), periods_in(1) -%}

with recursive chosen as (
    select * from {{ ref('rankings') }}
    where is_headline and measure = 'delta_covar'
),

recent as materialized (
    select
        scores.measure,
        scores.entity_id,
        scores.value,
        dense_rank() over (order by scores.date desc) as age
    from {{ ref('entity_scores') }} as scores
    inner join chosen using (method, sample, level)
    where
        scores.measure in ('delta_covar', 'exposure_delta_covar', 'dollar_delta_covar')
        and scores.date > chosen.last_date - 400
),

ends as (
    select unnest([1, 1 + {{ month }}]) as age
),

-- The quarter's mean, now and a month earlier, of each firm that was ranked at its end.
means as (
    select
        recent.measure,
        recent.entity_id,
        ends.age > 1 as is_earlier,
        avg(recent.value order by recent.age) as value
    from recent
    inner join ends on recent.age between ends.age and ends.age + {{ quarter }} - 1
    group by recent.measure, recent.entity_id, ends.age
    having min(recent.age) = ends.age
),

ranked as (
    select
        entity_id,
        is_earlier,
        max(value) filter (where measure = 'delta_covar') as contribution,
        max(value) filter (where measure = 'exposure_delta_covar') as exposure,
        max(value) filter (where measure = 'dollar_delta_covar') as dollar_contribution,
        row_number() over (partition by is_earlier order by contribution, entity_id) as rank
    from means
    group by entity_id, is_earlier
    having contribution is not null
),

draws as materialized (
    select
        ranked.rank,
        errors.draw,
        rank() over (partition by errors.draw order by ranked.contribution + errors.error) as place
    from ranked
    inner join {{ ref('int_rank_errors') }} as errors on ranked.entity_id = errors.entity_id
    inner join chosen on errors.method = chosen.method
    where not ranked.is_earlier and {{ setting('bootstrap.draws') }} >= 20
),

intervals as (
    select
        rank,
        least(quantile_disc(place, 0.05), rank) as rank_lower,
        greatest(quantile_disc(place, 0.95), rank) as rank_upper
    from draws
    group by rank
),

-- A tier ends before the first firm that its leader is ahead of in 95% of the resamples.
apart as (
    select one.rank, other.rank as lower_rank
    from draws as one
    inner join draws as other on one.draw = other.draw and one.rank < other.rank
    group by all
    having avg((one.place < other.place)::int) >= 0.95
),

leaders as (
    select 1::bigint as rank, 1 as tier
    union all
    select
        (
            select min(apart.lower_rank) from apart
            where apart.rank = leaders.rank
        ) as rank,
        leaders.tier + 1 as tier
    from leaders
    where leaders.rank in (select apart.rank from apart)
),

shortfalls as (
    select scores.entity_id, scores.value
    from {{ ref('entity_scores') }} as scores
    inner join {{ ref('rankings') }} as rankings using (measure, method, sample)
    where scores.measure = 'srisk' and rankings.preference = 1 and scores.date = rankings.last_date
)

select
    latest.rank,
    latest.entity_id,
    entities.name,
    if(intervals.rank is null, null, leaders.tier) as tier,
    intervals.rank_lower,
    intervals.rank_upper,
    latest.contribution,
    latest.contribution - earlier.contribution as change,
    earlier.rank - latest.rank as places_up,
    latest.exposure,
    latest.dollar_contribution,
    shortfalls.value as srisk,
    chosen.last_date as date,
    chosen.method,
    chosen.sample,
    chosen.level,
    coalesce({{ setting('source_level') }}, chosen.level) as source_level,
    chosen.verdict
from ranked as latest
cross join chosen
inner join {{ ref('entities') }} as entities on latest.entity_id = entities.entity_id
left join ranked as earlier on latest.entity_id = earlier.entity_id and earlier.is_earlier
left join intervals on latest.rank = intervals.rank
left join shortfalls on latest.entity_id = shortfalls.entity_id
asof left join leaders on latest.rank >= leaders.rank
where not latest.is_earlier
order by latest.rank
