{{ config(materialized='view') }}

with uncorrelated as (
    select entity_id, 'no_price_correlation' as reason
    from {{ ref('int_frm_price_correlations') }}
    where coevar_correlation is null or (es_correlation is null and level < 0.5)
)

{{ notes_of(['uncorrelated']) }}
