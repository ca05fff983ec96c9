{{ config(materialized='view') }}

select * from {{ fits('int_covar_qr') }}
union all
select * from {{ fits('int_covar_qrf') }}
union all
select * from {{ fits('int_covar_filtered') }}
union all
select * from {{ ref('int_srisk_covar') }}
