with splits as (
    select entity_id, date from {{ ref('stg_findings') }}
    where kind = 'split'
)

select
    quotes.entity_id,
    dates.day,
    quotes.date,
    dates.period_date,
    quotes.value,
    quotes.is_price,
    quotes.file,
    splits.date is not null as is_split,
    coalesce(lead(dates.day) over history - dates.day - 1, 0) as gap_after
from {{ ref('int_raw_quotes') }} as quotes
inner join {{ ref('int_quote_dates') }} as dates on quotes.date = dates.date
left join splits on quotes.entity_id = splits.entity_id and quotes.date = splits.date
where quotes.is_valid and not dates.is_padded
window history as (partition by quotes.entity_id order by dates.day)
