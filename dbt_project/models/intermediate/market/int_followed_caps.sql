with caps as (
    select series_id as entity_id, date, value from {{ ref('stg_market_caps') }}
    where value > 0
),

moves as (
    select
        entity_id,
        date,
        case
            when is_split then 0
            when is_price then ln(value / lag(value) over (partition by entity_id order by date))
            when {{ setting('return_type') }} = 'log' then value
            else ln(greatest(1 + value, 1e-9))
        end as move
    from {{ ref('int_quotes') }}
    where entity_id in (select caps.entity_id from caps)
),

-- A sum of decimals is exact, so later dates cannot change an earlier one by rounding.
growths as (
    select
        entity_id,
        date,
        sum(coalesce(try_cast(move as decimal(18, 15)), 0))
            over (partition by entity_id order by date) as growth
    from moves
),

anchors as (
    select caps.*, coalesce(growths.growth, 0) as growth
    from caps
    asof left join growths on caps.entity_id = growths.entity_id and caps.date >= growths.date
)

select * from caps

union all

select
    growths.entity_id,
    growths.date,
    case
        when growths.date <= anchors.date + interval 1 year
            then anchors.value * exp((growths.growth - anchors.growth)::double)
    end as value
from growths
asof inner join anchors on growths.entity_id = anchors.entity_id and growths.date >= anchors.date
where growths.date > anchors.date
