with month_ends as (
    select max(date) as date from {{ ref('int_calendar') }}
    where role = 'quoted'
    group by last_day(date)
),

quarterly as (
    select
        own.*,
        if(own.measure = 'delta_covar', 'delta_covar', 'exposure') || '_quarter_mean' as name,
        {{ periods_in(3) }} - 1 as reach
    from {{ ref('int_scores') }} as own
    inner join {{ ref('int_headline_samples') }} using (method, sample, level)
    where own.measure in ('delta_covar', 'exposure_delta_covar')
),

scores as (
    select * from {{ ref('int_headline_scores') }}

    union all by name

    select
        date,
        name as measure,
        method,
        sample,
        entity_id,
        avg(risk) over (partition by name, method, entity_id order by date rows reach preceding)
            as risk
    from quarterly

    union all by name

    select
        month_ends.date,
        'intensity' as measure,
        'cds' as method,
        spreads.entity_id,
        arg_max(spreads.intensity, spreads.date) as risk
    from {{ ref('int_cds_spreads') }} as spreads
    inner join month_ends on spreads.date between month_ends.date - 14 and month_ends.date
    group by all
)

-- A whole-sample fit has seen the outcomes.
select measure, method, date, entity_id, risk from scores
where sample is distinct from 'full' and date in (select month_ends.date from month_ends)
