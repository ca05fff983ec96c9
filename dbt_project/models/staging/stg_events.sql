select name, start_date, end_date from {{ source('study', 'events') }}
