select * from {{ ref('stg_methods') }}
order by position
