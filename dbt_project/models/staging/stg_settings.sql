{{ config(materialized='table') }}

-- So that `--select stg_request+` gives all that a setting can change.
-- depends_on: {{ ref('stg_request') }}

select * from {{ source('study', 'settings') }}
