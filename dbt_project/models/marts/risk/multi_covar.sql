{{ config(materialized='view') }}

select * from {{ ref('int_nnqr_multi_covar') }}
union all by name
select * from {{ ref('int_frm_multi_covar') }}
