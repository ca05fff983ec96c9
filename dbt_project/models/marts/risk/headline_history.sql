with chosen as (
    select * from {{ ref('rankings') }}
    where is_headline and measure = 'delta_covar'
),

means as materialized (
    select * from {{ headline_means() }}
),

-- A whole-sample fit has seen what came later, so it has no past.
ends as (
    select max(means.period) as period
    from means
    cross join chosen
    where chosen.sample != 'full' or means.date = chosen.last_date
    group by last_day(means.date)
),

wanted as (
    select period, date from {{ ref('int_calendar') }}
    where period in (select unnest([ends.period, ends.period - {{ periods_in(1) }}]) from ends)
),

tails as (
    select
        date,
        entity_id,
        max(value) filter (where measure = 'delta_covar') as contribution,
        max(value) filter (where measure = 'exposure_delta_covar') as exposure,
        max(value) filter (where measure = 'dollar_delta_covar') as dollar_contribution
    from means
    where date in (select wanted.date from wanted)
    group by all
),

capital as (
    select date, entity_id, own.loss_share, own.capital_left, shortfalls.srisk
    from {{ standing_capital() }} as own
    semi join wanted using (date)
    left join {{ ref('srisk') }} as shortfalls using (date, entity_id, sample)
),

joined as (
    select * from tails  -- noqa: RF02
    full join capital using (date, entity_id)
    inner join wanted using (date)
),

-- A list goes by caps or balance sheets only while at least half of the firms have them.
figures as (
    select
        *,
        avg((loss_share is not null)::int) over peers >= 0.5 as has_sizes,
        avg((capital_left is not null)::int) over peers >= 0.5 as has_sheets,
        if(has_sizes, -loss_share, contribution) as importance,
        if(has_sheets, capital_left, exposure) as strength
    from joined
    where coalesce(contribution, exposure, loss_share, capital_left) is not null
    window peers as (partition by date)
),

ranked as materialized (
    select
        *,
        {%- for name, key in [('rank', 'importance'), ('fragility_rank', 'strength')] %}
            if(
                {{ key }} is null,
                null,
                row_number() over (partition by date order by {{ key }} nulls last, entity_id)
            ) as {{ name }},
        {%- endfor %}
        ceil(count(*) over (partition by date) / 4) as top_quarter
    from figures
)

select
    latest.date,
    latest.rank,
    latest.entity_id,
    latest.contribution,
    latest.contribution - earlier.contribution as change,
    if(latest.has_sizes = earlier.has_sizes, earlier.rank - latest.rank, null) as places_up,
    latest.exposure,
    latest.dollar_contribution,
    latest.srisk,
    latest.loss_share,
    latest.loss_share - earlier.loss_share as loss_share_change,
    latest.capital_left,
    latest.capital_left - earlier.capital_left as capital_left_change,
    latest.fragility_rank,
    latest.rank <= latest.top_quarter and latest.fragility_rank <= latest.top_quarter
        as is_high_on_both,
    if(latest.has_sizes, 'loss_share', 'contribution') as ranked_by,
    if(latest.has_sheets, 'capital_left', 'exposure') as fragility_by
from ranked as latest
semi join ends on latest.period = ends.period
left join ranked as earlier
    on latest.period - {{ periods_in(1) }} = earlier.period and latest.entity_id = earlier.entity_id
order by latest.date, latest.rank, latest.entity_id
