{{ config(materialized='view') }}

select * from {{ fits('int_debtrank_stages') }}
