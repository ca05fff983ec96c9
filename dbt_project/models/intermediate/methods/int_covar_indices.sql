{{ config(materialized='incremental', pre_hook='{{ delete_changed_rows() }}') }}

with contributions as (
    select * from {{ ref('int_contributions') }}
    where {{ changed() }}
)

select
    'delta_covar' as index_name,
    contributions.method,
    contributions.sample,
    contributions.level,
    contributions.date,
    {{ cap_weighted_mean('delta_covar', 'previous_cap', 'contributions.entity_id') }} as value
from contributions
left join {{ ref('int_market_caps') }} as caps
    on contributions.entity_id = caps.entity_id and contributions.date = caps.date
group by all
