with names as (
    select distinct group_kind, group_name, group_id from {{ ref('int_group_members') }}
)

select
    sources.group_kind,
    sources.group_name as source_name,
    targets.group_name as target_name,
    links.date,
    links.covar,
    links.delta_covar
from {{ ref('int_group_figures') }} as links
inner join names as sources on links.source_id = sources.group_id
inner join names as targets on links.target_id = targets.group_id
where
    links.date in (select dated.date from {{ ref('group_risk') }} as dated)
    and (links.sample != 'full' or links.date = {{ fitted_to() }})
order by sources.group_kind, links.date, source_name, target_name
