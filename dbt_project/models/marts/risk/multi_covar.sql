{{ config(materialized='view') }}

select *, {{ fitted_to_column() }} from {{ ref('int_multi_covar') }}
