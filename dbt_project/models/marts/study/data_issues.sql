select file, entity_id, date, kind, detail, if(kind = 'left_out', 'the study', null) as subject
from {{ ref('stg_findings') }}
union all by name
select * from {{ ref('int_issues') }}
order by kind, entity_id, date, detail
