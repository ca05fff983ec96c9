with quoted as (
    select
        quotes.entity_id,
        min(calendar.period) as first_period,
        max(calendar.period) as last_period
    from {{ ref('int_quotes') }} as quotes
    inner join {{ ref('int_calendar') }} as calendar on quotes.period_date = calendar.date
    group by quotes.entity_id
),

named as (
    select entity_id from {{ ref('stg_entities') }}
    union
    select series_id from {{ ref('stg_prices') }}
    union
    select series_id from {{ ref('stg_returns') }}
    union
    select series_id from {{ ref('stg_cds') }}
    union
    select unnest([source_id, target_id]) from {{ ref('stg_edges') }}
    union
    select entity_id from {{ ref('stg_balance_sheets') }}
    where list_contains({{ setting('measures') }}, 'contagion')
),

given as (
    select
        named.entity_id,
        coalesce(listed.name, named.entity_id) as name,
        case
            when named.entity_id = {{ setting('system_id') }} then 'system'
            else coalesce(listed.kind, 'institution')
        end as kind,
        listed.country,
        listed.region,
        listed.sector,
        quoted.first_period,
        quoted.last_period
    from named
    left join {{ ref('stg_entities') }} as listed on named.entity_id = listed.entity_id
    left join quoted on named.entity_id = quoted.entity_id
),

computed_system as (
    select
        {{ setting('system_id') }} as entity_id,
        'Portfolio of the institutions' as name,
        'system' as kind,
        min(first_period) as first_period,
        max(last_period) as last_period
    from given
    where kind = 'institution' and {{ setting('computes_system') }}
    having count(first_period) > 0
)

select * from given
where entity_id not in (select computed_system.entity_id from computed_system)
union all by name
select * from computed_system
