{{ config(materialized='view') }}

select network, null::double as level, null::varchar as sample, date, entity_id
from {{ ref('int_cds_nodes') }}
union all by name
select * from {{ ref('int_frm_members') }}
union all by name
select * from {{ ref('int_spillover_members') }}
