with quotes as (
    select
        date,
        coalesce(is_price and value = lag(value) over history, false) as repeats
    from {{ ref('int_raw_quotes') }}
    where is_valid
    window history as (partition by entity_id order by date)
),

dates as (
    select
        date,
        count(*) >= 3 and bool_and(repeats) as is_padded
    from quotes
    group by date
)

select
    date,
    is_padded,
    if(is_padded, null, row_number() over (partition by is_padded order by date)) as day,
    max(date) filter (where not is_padded) over (
        partition by {{ period_end('date', setting('frequency')) }}
    ) as period_date
from dates
