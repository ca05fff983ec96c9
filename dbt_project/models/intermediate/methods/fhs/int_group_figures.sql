{{ config(materialized='view') }}

select * from {{ fits('int_group_tails') }}
where level = list_first({{ setting('levels') }})
qualify sample = {{ preferred_sample() }} over ()
