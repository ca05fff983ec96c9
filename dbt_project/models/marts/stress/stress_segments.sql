{{ config(materialized='view') }}

select method, segment, date, stress, weight, contribution from {{ ref('int_stress_segments') }}
