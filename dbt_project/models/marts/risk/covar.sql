{{ config(materialized='view') }}

with leveled as (
    select *, {{ source_level() }} as source_level from {{ ref('int_covar') }}
)

select *, {{ caveat() }} as caveat from leveled
