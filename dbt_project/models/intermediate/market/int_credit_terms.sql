{{ config(materialized='view') }}

with spreads as (
    select series_id as entity_id, date, value from {{ ref('stg_cds') }}
    where value > 0
),

terms as (
    select
        lives.entity_id,
        lives.date,
        sheets.debt,
        case when spreads.date >= lives.date - 14 then spreads.value end as spread,
        {{ recovery('listed') }} as recovery
    from {{ ref('int_listed_periods') }} as lives
    asof left join {{ ref('int_known_sheets') }} as sheets
        on lives.entity_id = sheets.entity_id and lives.date >= sheets.date
    asof left join spreads on lives.entity_id = spreads.entity_id and lives.date >= spreads.date
    left join {{ ref('stg_entities') }} as listed on lives.entity_id = listed.entity_id
)

select *, {{ intensity('spread', 'recovery') }} as intensity from terms
