{{ config(materialized='view') }}

select * from {{ ref('int_delta_covar_edges') }}
union all by name
select * from {{ union_of('edges') }}
union all by name
select * exclude (covariates, file) from {{ ref('stg_edges') }}
