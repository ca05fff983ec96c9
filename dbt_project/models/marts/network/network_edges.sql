{{ config(materialized='view') }}

select *, {{ network_fitted_to('edges') }} from {{ ref('int_edges') }} as edges
