{{ config(materialized='table') }}

select started_at from {{ source('study', 'request') }}
