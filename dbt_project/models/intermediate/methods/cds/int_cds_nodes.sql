with ranked as (
    {{ window_ranks(ref('int_cds_changes'), 'network, entity_id', setting('cds.network_window')) }}
),

dates as (
    select distinct period, date from {{ ref('int_cds_spreads') }}
),

lives as (
    select entity_id, min(period) as first_period, max(period) as last_period
    from {{ ref('int_cds_spreads') }}
    group by entity_id
)

-- A period's network is made of the changes that end one period earlier.
select
    ranked.network,
    dates.date,
    ranked.entity_id,
    ranked.ranks
from ranked
inner join dates on ranked.period + 1 = dates.period
inner join lives on ranked.entity_id = lives.entity_id and dates.period <= lives.last_period
asof left join {{ ref('int_followed_caps') }} as caps
    on ranked.entity_id = caps.entity_id and dates.date > caps.date
qualify
    row_number() over (
        partition by ranked.network, dates.date
        order by caps.value desc nulls last, lives.first_period asc, ranked.entity_id asc
    ) <= {{ setting('cds.network_limit') }}
