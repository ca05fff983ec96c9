select series_id, date, value, file from {{ source('study', 'state_variables') }}
