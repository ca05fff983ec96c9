{{ config(materialized='view') }}

select * from {{ ref('stg_findings') }}
where false
