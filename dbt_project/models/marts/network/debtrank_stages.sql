{{ config(materialized='view') }}

select * from {{ ref('int_debtrank_stages') }}
