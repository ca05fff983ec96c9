{{ config(materialized='view') }}

select
    * exclude (fits, seconds_per_fit, source, position),
    null::varchar as caveat,
    null::double as caveat_below,
    fits,
    seconds_per_fit,
    source,
    position
from {{ ref('stg_methods') }}
order by position
