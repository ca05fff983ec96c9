{%- set system = setting('system_id') -%}

with sums as (
    select
        members.group_kind,
        members.group_name,
        members.group_id,
        date,
        count(*) as firms,
        sum(own.market_cap order by entity_id) as market_cap,
        sum(own.debt order by entity_id) as debt,
        sum(own.loss_share order by entity_id) as loss_share,
        sum(shortfalls.lacking_today order by entity_id) as lacking_today,
        sum(shortfalls.crisis_adds order by entity_id) as crisis_adds,
        sum(greatest(shortfalls.srisk, 0) order by entity_id)
        filter (where shortfalls.srisk is not null) as srisk,
        sum(own.cap_left order by entity_id) filter (where own.capital_left is not null)
            as cap_left,
        sum(own.debt order by entity_id) filter (where own.capital_left is not null) as its_debt
    from {{ standing_capital() }} as own
    inner join {{ ref('int_group_members') }} as members using (entity_id)
    left join {{ ref('int_srisk') }} as shortfalls using (entity_id, date, sample)
    group by all
),

-- As in the headline, a ΔCoVaR is the mean of a quarter's.
means as (
    select
        own.source_id,
        own.target_id,
        own.date,
        avg(own.delta_covar) over (
            partition by own.source_id, own.target_id
            order by calendar.period range own.reach preceding
        ) as delta_covar
    from (select *, {{ periods_in(3) }} - 1 as reach from {{ ref('int_group_figures') }}) as own
    inner join {{ ref('int_calendar') }} as calendar on own.date = calendar.date
    where {{ system }} in (own.source_id, own.target_id)
),

-- A whole-sample fit has seen what came later, so it has no past.
tails as (
    select
        own.entity_id as group_id,
        own.date,
        own.var,
        sent.delta_covar as contribution,
        received.delta_covar as exposure
    from {{ ref('int_group_figures') }} as own
    left join means as sent on own.entity_id = sent.source_id and own.date = sent.date
    left join means as received on own.entity_id = received.target_id and own.date = received.date
    where own.var is not null and (own.sample != 'full' or own.date = {{ fitted_to() }})
)

select
    sums.group_kind,
    sums.group_name,
    date,
    sums.firms,
    sums.market_cap,
    sums.debt,
    sums.loss_share,
    sums.srisk,
    sums.lacking_today,
    sums.crisis_adds,
    {{ capital_left('sums.cap_left', 'sums.its_debt') }} as capital_left,
    tails.var,
    tails.contribution,
    tails.exposure
from sums
left join tails using (group_id, date)
order by sums.group_kind, date, sums.group_name
