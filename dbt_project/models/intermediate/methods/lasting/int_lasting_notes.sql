{{ config(materialized='view') }}

with too_short as (
    select distinct caps.entity_id, 'no_lasting_beta' as reason
    from {{ ref('int_market_caps') }} as caps
    semi join {{ ref('int_entities') }} as entities
        on caps.entity_id = entities.entity_id and entities.kind = 'institution'
    anti join {{ ref('int_lasting_betas') }} as betas on caps.entity_id = betas.entity_id
)

{{ notes_of(['too_short']) }}
