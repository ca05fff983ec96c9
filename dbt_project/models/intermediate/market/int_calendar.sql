with quoted as (
    select distinct period_date as date
    from {{ ref('int_quote_dates') }}
    where not is_padded
),

-- Given returns have no base date, but the first of them needs a period before it.
base as (
    select min(date) - 1 as date
    from {{ ref('int_raw_quotes') }}
    where not is_price
),

ending as (
    select
        {{ period_end('max(date)', setting('frequency')) }} + 1 as day_after,
        bool_or(isodow(date) > 5) as has_weekends
    from quoted
),

upcoming as (
    select
        case
            when {{ setting('frequency') }} = 'daily' and not has_weekends and isodow(day_after) = 6
                then day_after + 2
            else {{ period_end('day_after', setting('frequency')) }}
        end as date
    from ending
),

periods as (
    select date, 'base' as role from base
    union all
    select date, 'quoted' as role from quoted
    union all
    select date, 'next' as role from upcoming
)

select
    row_number() over (order by date) - 1 as period,
    date,
    role
from periods
where date is not null
