{{ config(materialized='view') }}

select entity_id, date, to_others, from_others, net from {{ ref('int_spillovers') }}
where method = 'diebold_yilmaz'
