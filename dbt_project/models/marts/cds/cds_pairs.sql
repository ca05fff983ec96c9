{{ config(materialized='view') }}

select * from {{ ref('int_cds_pairs') }}
