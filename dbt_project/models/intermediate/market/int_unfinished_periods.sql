with dates as (
    select 'quotes' as input, {{ setting('frequency') }} as frequency, date
    from {{ ref('stg_prices') }}
    where value > 0
    union
    select 'quotes' as input, {{ setting('frequency') }} as frequency, date
    from {{ ref('stg_returns') }}
    union
    select 'cds' as input, {{ setting('cds.frequency') }} as frequency, date
    from {{ ref('stg_cds') }}
    where value > 0
),

periods as (
    select
        input,
        frequency,
        date,
        {{ period_end('date', 'frequency') }} as period_end,
        date - lag(date) over (partition by input order by date) as gap
    from dates
    where frequency != 'daily' and {{ within_study_dates('date') }}
),

endings as (
    select
        input,
        frequency,
        max(date) as last_date,
        max(period_end) as period_end,
        max(date) filter (where period_end < last_end) as previous_date,
        median(gap)::int as spacing,
        bool_or(isodow(date) > 5) as has_weekends,
        case frequency when 'weekly' then 5 else 25 end as shortest
    from (select *, max(period_end) over (partition by input) as last_end from periods) as own
    group by input, frequency
),

-- An end_date just after the last quote says that the days between were holidays.
expected as (
    select
        *,
        case
            when spacing > 1 then last_date + spacing
            else 1 + least(coalesce({{ setting('end_date') }}, last_date), last_date + 4)
        end as next_date
    from endings
)

-- Data as coarse as the period may be dated on any day of it, so only a short step shows the end.
select input, frequency, previous_date + 1 as unfinished_from, last_date
from expected
where
    previous_date is not null
    and case
        when spacing >= shortest then last_date - previous_date < shortest
        when has_weekends or isodow(next_date) <= 5 then next_date <= period_end
        else next_date + (8 - isodow(next_date))::int <= period_end
    end
