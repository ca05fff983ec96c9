with holdings as (
    select
        members.group_kind,
        members.group_id,
        cells.*,
        if(cells.value is null, null, caps.previous_cap) as weight,
        {{ growth_of('cells.value') }} as growth
    from {{ ref('int_panel') }} as cells
    inner join {{ ref('int_group_members') }} as members on cells.series_id = members.entity_id
    left join {{ ref('int_market_caps') }} as caps
        on cells.series_id = caps.entity_id and cells.date = caps.date
    where
        cells.role = 'institution'
        and members.group_id is not null
        and list_contains({{ setting('measures') }}, 'fhs')
),

portfolios as (
    select
        group_kind,
        group_id,
        date,
        is_settled,
        {{ cap_weighted_mean('growth', 'weight', 'series_id') }} as growth,
        bool_or(is_alive) as is_alive,
        min(size_rank) as largest_rank
    from holdings
    group by group_kind, group_id, date, is_settled
)

select
    group_id as series_id,
    'institution' as role,
    date,
    if(isfinite({{ return_of('growth') }}), {{ return_of('growth') }}, null) as value,
    is_alive,
    rank() over (partition by group_kind, date order by largest_rank) as size_rank,
    is_settled
from portfolios

union all by name

select * from {{ ref('int_panel') }}
where role in ('system', 'state') and exists (select 1 from portfolios)
