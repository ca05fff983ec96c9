{{ config(materialized='view') }}

with methods as (
    select
        measure,
        level,
        method,
        case
            when counts.own_n = 0 then 'leaves out {}: no forecast has a return to test it on'
            when board.n is null
                then 'leaves out {}: too few forecasts, or too few in common with other methods'
            when measure = 'var' and board.fz0_loss is null
                then 'has no FZ0 loss for {}: ES is missing, or not below zero, on too many dates'
            when board.passes is null then 'has no verdict on {}: too few breaches are expected'
        end as wording
    from {{ ref('int_backtest_counts') }} as counts
    left join {{ ref('scoreboard') }} as board using (measure, level, method)
    where counts.scope = 'method'
),

by_level as (
    select
        measure,
        level,
        format(wording, string_agg(method, ', ' order by method)) as reason
    from methods
    where wording is not null
    group by measure, level, wording
)

select
    null::varchar as entity_id,
    'left_out' as kind,
    format(
        'The {} scoreboard at level {} {}.',
        measure,
        string_agg(level::varchar, ', ' order by level desc),
        reason
    ) as detail
from by_level
group by measure, reason
