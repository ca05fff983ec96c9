select series_id, date, value, file from {{ source('study', 'returns') }}
