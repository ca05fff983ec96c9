-- The period of a split has no return.
with from_prices as (
    select
        prices.entity_id,
        prices.period,
        prices.date,
        case {{ setting('return_type') }}
            when 'log' then ln(prices.price / previous.price)
            else prices.price / previous.price - 1
        end as period_return
    from {{ ref('int_prices') }} as prices
    inner join {{ ref('int_prices') }} as previous
        on prices.entity_id = previous.entity_id and prices.period = previous.period + 1
    anti join {{ ref('int_quotes') }} as quotes
        on
            prices.entity_id = quotes.entity_id
            and prices.date = quotes.period_date
            and quotes.is_split
),

given as (
    select
        entity_id,
        day,
        period_date,
        value,
        min(day) over (partition by entity_id) as first_day,
        max(day) over (partition by entity_id) as last_day
    from {{ ref('int_quotes') }}
    where not is_price
),

spans as (
    select
        period_date,
        min(day) as first_day,
        max(day) as last_day
    from {{ ref('int_quote_dates') }}
    group by period_date
),

-- A period's return is unknown if any of its days within the entity's life is.
compounded as (
    select
        given.entity_id,
        calendar.period,
        calendar.date,
        case
            when {{ setting('return_type') }} = 'log' or count(*) = 1
                then sum(given.value order by given.day)
            else product(1 + given.value order by given.day) - 1
        end as period_return
    from given
    inner join spans on given.period_date = spans.period_date
    inner join {{ ref('int_calendar') }} as calendar on given.period_date = calendar.date
    group by given.entity_id, calendar.period, calendar.date
    having
        count(*) = 1
        + min(least(given.last_day, spans.last_day))
        - min(greatest(given.first_day, spans.first_day))
)

select * from from_prices
union all
select * from compounded
