{{ config(materialized='view') }}

select * from {{ ref('int_frm_scores') }}
where false
