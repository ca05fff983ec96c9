{{ config(materialized='view') }}

select * exclude (reason) from {{ ref('int_contribution_intervals') }}
