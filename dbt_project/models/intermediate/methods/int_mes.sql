{{ config(materialized='view') }}

select * from {{ union_of('mes') }}
