{{ config(materialized='view') }}

select * from {{ ref('int_covar_qr') }}
where false
