{{ config(materialized='view') }}

select * from {{ ref('int_covar_qr') }}
union all
select * from {{ ref('int_covar_qrf') }}
