-- A ranking has no network in its key, so it is of the study's first, or else by maximum entropy.
with banks as (
    select * from {{ ref('int_contagion_fits') }}
    where
        part = 'bank'
        and network
        = coalesce(list_first({{ setting('contagion.networks') }}), 'interbank_max_entropy')
),

month_ends as (
    select max(date) as date from {{ ref('int_calendar') }}
    where role = 'quoted'
    group by last_day(date)
),

-- Each month's end has the latest exposures known by then. Those without a date have no history.
served as (
    select month_ends.date, max(banks.date) as reported
    from month_ends
    inner join banks
        on if(
            banks.date is null,
            month_ends.date = (select max(every_end.date) from month_ends as every_end),
            month_ends.date >= banks.known_on
        )
    group by month_ends.date

    union

    select coalesce(date, known_on) as date, date as reported from banks
    where not exists (select 1 from month_ends)
),

exits as (
    select entity_id, max(date) as last_date from {{ ref('int_listed_periods') }}
    group by entity_id
)

select
    banks.method,
    'rolling' as sample,
    null::double as level,
    served.date,
    banks.entity_id,
    unnest(['contagion_impact', 'contagion_vulnerability']) as measure,
    -- Rounded, so that banks that are alike tie.
    unnest([round(banks.impact, 12), round(banks.vulnerability, 12)]) as value
from served
inner join banks on served.reported is not distinct from banks.date
left join exits on banks.entity_id = exits.entity_id
where exits.last_date is null or served.date <= exits.last_date
