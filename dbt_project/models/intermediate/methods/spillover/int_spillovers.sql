-- Summing in a fixed order gives the same bits on any number of threads.
with sent as (
    select method, source_id as entity_id, date, 100 * sum(weight order by target_id) as to_others
    from {{ ref('int_spillover_shares') }}
    group by all
),

received as (
    select method, target_id as entity_id, date, 100 * sum(weight order by source_id) as from_others
    from {{ ref('int_spillover_shares') }}
    group by all
)

select
    sent.method,
    sent.entity_id,
    sent.date,
    sent.to_others,
    received.from_others,
    sent.to_others - received.from_others as net
from sent
inner join received using (method, entity_id, date)
order by all
