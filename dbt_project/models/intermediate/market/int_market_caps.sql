with periods as (
    select
        lives.entity_id,
        lives.period,
        lives.date,
        calendar.role,
        previous.date as previous_date
    from {{ ref('int_listed_periods') }} as lives
    inner join {{ ref('int_calendar') }} as calendar on lives.period = calendar.period
    left join {{ ref('int_calendar') }} as previous on lives.period = previous.period + 1
)

select
    periods.entity_id,
    periods.period,
    periods.date,
    case when periods.role = 'quoted' then caps.value end as market_cap,
    previous.value as previous_cap
from periods
asof inner join {{ ref('int_followed_caps') }} as caps
    on periods.entity_id = caps.entity_id and periods.date >= caps.date
asof left join {{ ref('int_followed_caps') }} as previous
    on periods.entity_id = previous.entity_id and periods.previous_date >= previous.date
