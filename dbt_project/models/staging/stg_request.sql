{{ config(materialized='table') }}

select started_at, number, label from {{ source('study', 'request') }}
