{{ config(materialized='view') }}

select * from {{ ref('int_frm_price_correlations') }}
