with entity_cells as (
    select
        entities.entity_id as series_id,
        case
            when entities.entity_id = {{ setting('system_id') }} then 'system'
            when entities.kind = 'institution' then 'institution'
            else 'other'
        end as role,
        calendar.date,
        returns.period_return as value,
        lives.period is not null as is_alive,
        ranks.size_rank,
        caps.market_cap
    from {{ ref('int_entities') }} as entities
    cross join {{ ref('int_calendar') }} as calendar
    left join {{ ref('int_listed_periods') }} as lives
        on entities.entity_id = lives.entity_id and calendar.period = lives.period
    left join {{ ref('int_returns') }} as returns
        on entities.entity_id = returns.entity_id and calendar.period = returns.period
    left join {{ ref('int_size_ranks') }} as ranks
        on entities.entity_id = ranks.entity_id and year(calendar.date) = ranks.year
    left join {{ ref('int_market_caps') }} as caps
        on entities.entity_id = caps.entity_id and calendar.period = caps.period
    where entities.first_period is not null
),

state_cells as (
    select
        variable as series_id,
        'state' as role,
        date,
        lagged_value as value
    from {{ ref('int_states') }}
),

cells as (
    select * from entity_cells
    union all by name
    select * from state_cells
)

select
    cells.*,
    coalesce(cells.date <= full_fit.fitted_to, false) as is_settled
from cells
cross join {{ ref('int_full_fit') }} as full_fit
