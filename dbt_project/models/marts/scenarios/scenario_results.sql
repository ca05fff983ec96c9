{{ config(materialized='view') }}

select * exclude (note) from {{ ref('int_scenario_results') }}
where note is null
