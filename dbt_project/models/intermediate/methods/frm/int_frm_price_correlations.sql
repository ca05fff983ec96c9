-- A correlation ignores scale, so compounded returns can stand in for prices that were not given.
with compounded as (
    select
        entity_id,
        date,
        case {{ setting('return_type') }}
            when 'log' then exp(sum(period_return) over history)
            else product(1 + period_return) over history
        end as price
    from {{ ref('int_returns') }}
    window history as (partition by entity_id order by date)
),

-- As positive losses, so that a negative correlation means more risk at lower prices.
losses as (
    select
        tails.entity_id,
        tails.level,
        -tails.coevar as coevar,
        -tails.es as es,
        coalesce(prices.price, compounded.price) as price
    from {{ ref('int_frm_fits') }} as tails
    inner join compounded on tails.entity_id = compounded.entity_id and tails.date = compounded.date
    left join {{ ref('int_prices') }} as prices
        on tails.entity_id = prices.entity_id and tails.date = prices.date
    where tails.coevar is not null
)

select
    entity_id,
    level,
    count(*) as n,
    {{ correlation('price', 'coevar', 'least(max(price), 1)') }} as coevar_correlation,
    {{ correlation('price', 'es', 'least(max(price), 1)') }} as es_correlation
from losses
group by entity_id, level
order by entity_id, level
