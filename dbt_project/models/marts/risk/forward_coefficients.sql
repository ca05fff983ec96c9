{{ config(materialized='view') }}

select * from {{ ref('int_forward_fits') }}
order by method asc, sample asc, level desc, horizon asc, term asc
