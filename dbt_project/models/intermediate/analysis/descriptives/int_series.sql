{{ config(materialized='view') }}

select 'return' as series, entity_id as series_id, date, period_return as value
from {{ ref('int_returns') }}
union all
select 'state_variable' as series, variable, date, value from {{ ref('int_states') }}
where role = 'quoted' and value is not null
union all
select 'cds' as series, series_id, date, value from {{ ref('stg_cds') }}
where value > 0 and {{ within_study_dates('date') }}
