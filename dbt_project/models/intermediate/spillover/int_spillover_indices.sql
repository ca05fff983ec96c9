{{ config(materialized='view') }}

select * from {{ ref('int_frm_indices') }}
where false
