with dates as (
    select {{ network_key() }}, count(*) <= 30 as is_small
    from {{ ref('int_network_degrees') }}
    group by all
),

-- Graph algorithms cost milliseconds a date, so they run at each month's end and on the last two
-- dates (the last may be a forecast), and on every date only of a small, weekly network.
-- The stages of shocking each node in turn grow with the square of the nodes.
chosen as (
    select
        *,
        is_small or lead(date) over history is null as keeps_node_shocks
    from dates
    window history as (partition by network, level, sample order by date)
    qualify
        lead(date, 2) over history is null
        or lead(date) over history > last_day(date)
        or (is_small and lead(date) over history > date + 4)
),

nodes as (
    select
        chosen.*,
        degrees.entity_id,
        coalesce(chosen.date, date '9999-12-31') as valued_on
    from chosen
    inner join {{ ref('int_network_degrees') }} as degrees
        on {{ same_network('chosen', 'degrees') }}
),

caps as (
    select * from {{ ref('int_followed_caps') }}
    where date <= coalesce({{ setting('end_date') }}, date)
)

-- The cap is from before the date, as a forecast needs. One unknown cap leaves every share unknown.
select
    {{ network_key('nodes') }},
    dense_rank() over (order by {{ network_key('nodes') }}) as graph_id,
    nodes.keeps_node_shocks,
    nodes.entity_id,
    row_number() over (graph order by nodes.entity_id) - 1 as position,
    case
        when {{ setting('network.debtrank_weights') }} = 'equal' then 1
        when bool_and(caps.value is not null) over graph
            then caps.value / sum(caps.value) over graph
    end as value
from nodes
asof left join caps on nodes.entity_id = caps.entity_id and nodes.valued_on > caps.date
window graph as (partition by {{ network_key('nodes') }})
