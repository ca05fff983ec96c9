{{ config(materialized='view') }}

select
    file, entity_id, date, kind, detail,
    case when kind = 'left_out' then 'the study' end as subject
from {{ ref('stg_findings') }}
union all by name
select * from {{ ref('int_issues') }}
order by kind, entity_id, date, detail
