{{ config(materialized='view') }}

select {{ network_key() }}, entity_id from {{ union_of('nodes') }}
