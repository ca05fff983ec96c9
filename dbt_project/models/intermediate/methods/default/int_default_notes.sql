{{ config(materialized='view') }}

with uninsured as (
    select entity_id, 'not_in_premium' as reason
    from {{ ref('int_entities') }}
    where
        kind = 'institution'
        and first_period is null
        and entity_id in (select quotes.series_id from {{ ref('stg_cds') }} as quotes)
        and list_contains({{ setting('measures') }}, 'default')
)

{{ notes_of(['uninsured']) }}
