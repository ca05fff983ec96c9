{{ config(materialized='view') }}

select *, {{ source_level() }} as source_level from {{ ref('int_static_covar') }}
