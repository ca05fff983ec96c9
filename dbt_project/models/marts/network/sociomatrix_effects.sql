{{ config(materialized='view') }}

select * from {{ ref('int_sociomatrix_effects') }}
