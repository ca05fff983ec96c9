with estimates as (
    select
        method,
        level,
        source_id as entity_id,
        delta_covar,
        n,
        if(delta_covar is null, null, rank() over (partition by level order by delta_covar)) as rank
    from {{ ref('int_static_covar') }}
    where
        method = 'qr'
        and target_id = {{ setting('system_id') }}
        and {{ setting('bootstrap.draws') }} > 0
),

resamples as (
    select unnest(range({{ setting('bootstrap.draws') }})) as draw
),

-- A firm that a resample misses stands at its estimate, or the others would move up a place.
ranked as (
    select
        estimates.level,
        estimates.entity_id,
        draws.delta_covar,
        rank() over (
            partition by estimates.level, resamples.draw
            order by coalesce(draws.delta_covar, estimates.delta_covar)
        ) as rank
    from estimates
    cross join resamples
    left join {{ ref('int_bootstrap_draws') }} as draws
        on
            estimates.entity_id = draws.entity_id
            and estimates.level = draws.level
            and resamples.draw = draws.draw
),

spreads as (
    select
        level,
        entity_id,
        count(*) as draws,
        quantile_cont(delta_covar, 0.05) as low,
        quantile_cont(delta_covar, 0.95) as high,
        quantile_disc(rank, 0.05) as rank_lower,
        quantile_disc(rank, 0.95) as rank_upper,
        count(*) filter (where rank <= 3) / count(*) as top_three_probability
    from ranked
    where delta_covar is not null
    group by all
),

joined as (
    select
        estimates.*,
        spreads.draws,
        spreads.low,
        spreads.high,
        spreads.rank_lower,
        spreads.rank_upper,
        spreads.top_three_probability
    from estimates
    left join spreads using (level, entity_id)
),

-- A calm sample understates the risk and its error alike, so the severe end reaches beyond the
-- percentile: see docs/methods/intervals.md.
judged as (
    select
        *,
        greatest(delta_covar - low, high - delta_covar) * 4 / 3 as reach,
        case
            when {{ setting('bootstrap.draws') }} < 20 then 'too_few_draws'
            when n * level < 5 then 'too_few_tail_dates'
            when coalesce(draws, 0) < greatest(20, 0.9 * {{ setting('bootstrap.draws') }})
                then 'missed_by_draws'
        end as reason
    from joined
)

select
    method,
    level,
    entity_id,
    delta_covar,
    if(reason is null, delta_covar - reach, null) as lower,
    if(reason is null, greatest(delta_covar, high), null) as upper,
    rank,
    if(reason is null, rank_lower, null) as rank_lower,
    if(reason is null, rank_upper, null) as rank_upper,
    if(reason is null, top_three_probability, null) as top_three_probability,
    coalesce(draws, 0) as draws,
    reason
from judged
order by level desc, rank asc, entity_id asc
