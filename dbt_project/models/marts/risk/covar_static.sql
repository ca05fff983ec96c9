{{ config(materialized='view') }}

select * from {{ ref('int_static_covar') }}
