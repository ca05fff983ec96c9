{{ config(materialized='view') }}

select * from {{ ref('int_delta_covar_edges') }}
union all by name
select * from {{ ref('int_nnqr_edges') }}
union all by name
select * from {{ ref('int_frm_edges') }}
union all by name
select * from {{ ref('int_cds_edges') }}
union all by name
select * from {{ ref('int_spillover_edges') }}
union all by name
select * exclude (covariates, file) from {{ ref('stg_edges') }}
