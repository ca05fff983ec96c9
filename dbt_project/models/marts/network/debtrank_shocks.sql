select
    {{ network_key() }},
    shock_kind,
    shock,
    count(*) filter (where stage = 0 and state = 'distressed') as shocked_nodes,
    max(stage) as stages,
    arg_max(debtrank_so_far, stage) as debtrank
from {{ ref('debtrank_stages') }}
group by all
order by all
