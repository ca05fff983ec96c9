{{ config(materialized='view') }}

select
    date,
    at_least,
    probability,
    std_error,
    banks
from {{ ref('int_premium_fits') }}
where at_least is not null
