{{ config(materialized='view') }}

select
    one.method,
    one.date,
    one.source_id,
    one.target_id,
    100 * one.weight as share,
    100 * (one.weight - other.weight) as net
from {{ ref('int_spillover_shares') }} as one
inner join {{ ref('int_spillover_shares') }} as other
    on
        one.method = other.method
        and one.date = other.date
        and one.source_id = other.target_id
        and one.target_id = other.source_id
