with days as (
    select distinct day, period, period_date from {{ ref('int_cds_quotes') }}
),

carried as (
    select
        entity_id,
        value,
        {{ days_carried() }} as day
    from {{ ref('int_cds_quotes') }}
    where list_contains({{ setting('measures') }}, 'cds')
),

sampled as (
    select
        carried.entity_id,
        days.period,
        days.period_date as date,
        arg_max(carried.value, carried.day) as spread_bp
    from carried
    inner join days on carried.day = days.day
    group by all
),

terms as (
    select
        entities.entity_id,
        entities.kind,
        -- A sovereign with no country is taken to be named after it.
        coalesce(entities.country, if(entities.kind = 'sovereign', entities.entity_id, null))
            as country,
        {{ recovery('listed') }} as recovery
    from {{ ref('int_entities') }} as entities
    left join {{ ref('stg_entities') }} as listed on entities.entity_id = listed.entity_id
)

select
    sampled.*,
    terms.kind,
    terms.country,
    {{ intensity('sampled.spread_bp', 'terms.recovery') }} as intensity,
    {{ change_in_bp('spread_bp') }} as change_bp
from sampled
inner join terms on sampled.entity_id = terms.entity_id
window history as (partition by sampled.entity_id order by sampled.period)
