{{ config(materialized='view') }}

select * from {{ ref('int_frm_members') }}
where false
