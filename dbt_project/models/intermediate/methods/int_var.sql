{{ config(materialized='view') }}

-- The filter drops what was fitted only to serve as a distress point.
select entity_id, date, level, method, sample, var, es, is_valid
from {{ union_of('var') }}
where
    list_contains({{ setting('levels') }}, level)
    and list_contains({{ setting('samples') }}, sample)
