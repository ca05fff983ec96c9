{{ config(materialized='view') }}

select *, {{ source_level() }} as source_level, null::varchar as caveat, {{ fitted_to_column() }}
from {{ ref('int_covar') }}
