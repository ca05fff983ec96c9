{{ config(materialized='view') }}

select * from {{ ref('int_multi_covar') }}
