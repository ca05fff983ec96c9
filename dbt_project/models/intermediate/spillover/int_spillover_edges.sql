{{ config(materialized='view') }}

select * from {{ ref('int_frm_edges') }}
where false
