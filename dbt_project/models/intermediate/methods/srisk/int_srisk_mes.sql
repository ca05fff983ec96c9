{{ config(materialized='view') }}

select
    firms.entity_id, firms.date, firms.level, 'dcc' as method, firms.sample,
    firms.mes, firms.volatility, systems.var as system_var
from {{ ref('int_srisk_fits') }} as firms
inner join {{ ref('int_srisk_fits') }} as systems using (date, level, sample)
where firms.mes is not null and systems.entity_id = {{ setting('system_id') }}
