{{ config(materialized='view', post_hook=create_srisk_change()) }}

select * from {{ ref('int_srisk') }}
