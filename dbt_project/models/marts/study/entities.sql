with cds_lives as (
    select
        series_id as entity_id,
        min(date) as first_date,
        max(date) as last_date
    from {{ ref('int_series') }}
    where series = 'cds'
    group by series_id
)

select
    entities.entity_id,
    entities.name,
    entities.kind,
    entities.country,
    entities.region,
    entities.sector,
    coalesce(first_quoted.date, cds_lives.first_date) as first_date,
    coalesce(last_quoted.date, cds_lives.last_date) as last_date
from {{ ref('int_entities') }} as entities
left join {{ ref('int_calendar') }} as first_quoted on entities.first_period = first_quoted.period
left join {{ ref('int_calendar') }} as last_quoted on entities.last_period = last_quoted.period
left join cds_lives on entities.entity_id = cds_lives.entity_id
order by entities.entity_id
