-- The readers have converted the caps with these.
-- depends_on: {{ source('study', 'fx_rates') }}
select series_id, date, value, file from {{ source('study', 'market_caps') }}
