{{ config(materialized='view') }}

with too_short as (
    select 'stress_warming_up' as reason
    where
        list_contains({{ setting('measures') }}, 'stress')
        and not exists (select 1 from {{ ref('int_stress_segments') }})
)

{{ notes_of(['too_short']) }}
