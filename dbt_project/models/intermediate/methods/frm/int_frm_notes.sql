{{ config(materialized='view') }}

with uncorrelated as (
    select entity_id, 'no_price_correlation' as reason
    from {{ ref('int_frm_price_correlations') }}
    where coevar_correlation is null or (es_correlation is null and level < 0.5)
),

capped as (
    select 'capped_degree' as reason, network, level, count(*) as dates
    from {{ ref('int_frm_capped_dates') }}
    group by all
)

{{ notes_of(['uncorrelated', 'capped']) }}
