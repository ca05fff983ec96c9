with recursive chosen as (
    select * from {{ ref('rankings') }}
    where is_headline
),

ranked as (
    select * from {{ ref('headline_history') }}
    qualify date = max(date) over ()
),

-- Each firm's figure in each resample, with the lower first.
resampled as (
    select ranked.rank, errors.draw, ranked.contribution + errors.error as figure
    from ranked
    inner join {{ ref('int_rank_errors') }} as errors on ranked.entity_id = errors.entity_id
    inner join chosen on errors.method = chosen.method
    where ranked.ranked_by = 'contribution'

    union all

    select ranked.rank, errors.draw, -own.market_cap * (own.lasting_beta + errors.error) as figure
    from ranked
    inner join {{ standing_capital() }} as own using (entity_id, date)
    inner join {{ ref('int_lasting_betas') }} as errors using (entity_id)
    where ranked.ranked_by = 'loss_share'
),

draws as materialized (
    select rank, draw, rank() over (partition by draw order by figure) as place
    from resampled
    where rank is not null and figure is not null and {{ setting('bootstrap.draws') }} >= 20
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
)

select
    latest.rank,
    latest.entity_id,
    entities.name,
    if(intervals.rank is null, null, leaders.tier) as tier,
    intervals.rank_lower,
    intervals.rank_upper,
    latest.contribution,
    latest.change,
    latest.places_up,
    latest.exposure,
    latest.dollar_contribution,
    latest.srisk,
    latest.date,
    chosen.method,
    chosen.sample,
    chosen.level,
    {{ source_level('chosen') }} as source_level,
    chosen.verdict,
    latest.loss_share,
    latest.loss_share_change,
    latest.capital_left,
    latest.capital_left_change,
    latest.fragility_rank,
    latest.is_high_on_both,
    latest.ranked_by,
    latest.fragility_by
from ranked as latest
cross join chosen
inner join {{ ref('entities') }} as entities on latest.entity_id = entities.entity_id
left join intervals on latest.rank = intervals.rank
asof left join leaders on latest.rank >= leaders.rank
order by latest.rank, latest.entity_id
