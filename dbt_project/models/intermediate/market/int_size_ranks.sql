-- Each year's choice is made at the close before it, so that no forecast leans on its own date.
with years as (
    select
        year(date) as year,
        greatest(
            min(period) - 1, min(min(period) filter (where role = 'quoted')) over ()
        ) as period
    from {{ ref('int_calendar') }}
    group by year(date)
)

-- Places that the living leave free go to later listings, as they come, and then to past exits.
select
    years.year,
    entities.entity_id,
    row_number() over (
        partition by years.year
        order by
            entities.last_period < years.period asc,
            greatest(entities.first_period, years.period) asc,
            caps.market_cap desc nulls last,
            entities.entity_id asc
    ) as size_rank
from years
cross join {{ ref('int_entities') }} as entities
left join {{ ref('int_market_caps') }} as caps
    on entities.entity_id = caps.entity_id and years.period = caps.period
where entities.kind = 'institution' and entities.first_period is not null
