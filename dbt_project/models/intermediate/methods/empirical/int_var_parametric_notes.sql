{{ config(materialized='view') }}

with invalid as (
    select entity_id, 'not_a_quantile' as reason, method, sample, level, count(*) as dates
    from {{ ref('int_var_parametric') }}
    where
        not is_valid
        and list_contains({{ setting('samples') }}, sample)
        and list_contains({{ setting('levels') }}, level)
    group by all
)

{{ notes_of(['invalid']) }}
