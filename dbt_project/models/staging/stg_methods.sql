select * from {{ source('study', 'methods') }}
