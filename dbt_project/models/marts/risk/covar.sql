{{ config(materialized='view') }}

select *, {{ source_level() }} as source_level, null::varchar as caveat
from {{ ref('int_covar') }}
