{{ config(materialized='view') }}

select
    paths.entity_id,
    paths.date,
    paths.lrmes,
    paths.std_error,
    paths.crises,
    caps.market_cap,
    sheets.debt,
    {{ setting('srisk.capital_ratio') }} * sheets.debt
    - (1 - {{ setting('srisk.capital_ratio') }}) * (1 - paths.lrmes) * caps.market_cap as srisk
from {{ ref('int_srisk_paths') }} as paths
left join {{ ref('int_market_caps') }} as caps
    on paths.entity_id = caps.entity_id and paths.date = caps.date
asof left join {{ ref('int_known_sheets') }} as sheets
    on paths.entity_id = sheets.entity_id and paths.date >= sheets.date
where paths.note is null
