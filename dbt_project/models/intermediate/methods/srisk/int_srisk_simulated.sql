{{ config(materialized='view') }}

select
    paths.entity_id,
    paths.date,
    paths.lrmes,
    paths.std_error,
    paths.crises,
    caps.market_cap,
    sheets.debt,
    {{ capital_ratio('listed') }} * sheets.debt
    - (1 - {{ capital_ratio('listed') }}) * (1 - paths.lrmes) * caps.market_cap as srisk
from {{ ref('int_srisk_paths') }} as paths
left join {{ ref('int_market_caps') }} as caps
    on paths.entity_id = caps.entity_id and paths.date = caps.date
left join {{ ref('stg_entities') }} as listed on paths.entity_id = listed.entity_id
asof left join {{ ref('int_known_sheets') }} as sheets
    on paths.entity_id = sheets.entity_id and paths.date >= sheets.date
where paths.note is null
