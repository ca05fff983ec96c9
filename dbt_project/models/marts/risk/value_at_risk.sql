{{ config(materialized='view') }}

select * from {{ ref('int_var_parametric') }}
union all
select * from {{ ref('int_var_empirical') }}
union all
select * from {{ ref('int_var_qr') }}
