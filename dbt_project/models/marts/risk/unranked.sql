{{ config(materialized='view') }}

select entity_id, max(returns.date) as last_date
from {{ ref('returns') }} as returns
inner join {{ ref('entities') }} as entities using (entity_id)
where entities.kind = 'institution'
group by entity_id
having max(returns.date) < (select max(everyone.date) from {{ ref('returns') }} as everyone)
order by last_date desc, entity_id asc
