with sizes as (
    select
        {{ network_key() }},
        count(*) as nodes,
        sum(out_degree)::bigint as edges,
        {{ ratio('edges', 'nodes * (nodes - 1)') }} as density,
        sum(out_strength) / nodes as total_connectedness
    from {{ ref('int_network_degrees') }}
    group by {{ network_key() }}
),

partitions as (
    select distinct {{ network_key() }}, modularity from {{ ref('int_centralities') }}
)

select
    sizes.*,
    partitions.modularity,
    {{ network_fitted_to('sizes') }}
from sizes
left join partitions on {{ same_network('sizes', 'partitions') }}
order by all
