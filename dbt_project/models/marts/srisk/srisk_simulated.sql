{{ config(materialized='view') }}

select * from {{ ref('int_srisk_simulated') }}
