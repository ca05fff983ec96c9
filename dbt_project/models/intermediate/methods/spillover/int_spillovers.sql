with edges as (
    select * from {{ ref('int_spillover_edges') }}
    where network = 'diebold_yilmaz'
),

-- Summing in a fixed order gives the same bits on any number of threads.
sent as (
    select source_id as entity_id, date, 100 * sum(weight order by target_id) as to_others
    from edges
    group by all
),

received as (
    select target_id as entity_id, date, 100 * sum(weight order by source_id) as from_others
    from edges
    group by all
)

select
    sent.entity_id,
    sent.date,
    sent.to_others,
    received.from_others,
    sent.to_others - received.from_others as net
from sent
inner join received using (entity_id, date)
order by all
