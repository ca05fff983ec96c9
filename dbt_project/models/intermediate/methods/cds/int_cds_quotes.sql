with quotes as (
    select * from {{ ref('stg_cds') }}
    where value > 0 and {{ within_whole_periods('date', 'cds') }}
),

numbered as (
    select
        series_id as entity_id,
        date,
        value,
        file,
        dense_rank() over (order by date) as day,
        max(date) over (partition by {{ period_end('date', setting('cds.frequency')) }})
            as period_date
    from quotes
)

select
    *,
    dense_rank() over (order by period_date) as period,
    coalesce(lead(day) over (partition by entity_id order by day) - day - 1, 0) as gap_after
from numbered
