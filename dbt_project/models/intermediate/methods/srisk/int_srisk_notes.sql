with firms as (
    select
        entity_id,
        min(date) filter (where srisk is null) as date,
        count(distinct date) filter (where market_cap is null or debt is null) as dates,
        count(*) as n,
        count(market_cap) as with_cap,
        count(debt) as with_debt
    from {{ ref('int_srisk') }}
    group by entity_id
),

no_input as (
    select
        'no_srisk_input' as reason,
        concat_ws(
            ' and ',
            if(sum(with_cap) = 0, 'market_caps', null),
            if(sum(with_debt) = 0, 'balance_sheets', null)
        ) as inputs
    from firms
    having sum(with_cap) = 0 or sum(with_debt) = 0
),

some_input as (
    select
        entity_id,
        date,
        'no_srisk_on_dates' as reason,
        dates,
        concat_ws(
            ' or ', if(with_cap < n, 'market_caps', null), if(with_debt < n, 'balance_sheets', null)
        ) as inputs
    from firms
    where dates > 0 and not exists (select 1 from no_input)
),

-- Units differ by a factor of 1,000 or more, and a healthy firm's ratio is between 0.2 and 20.
price_to_book as (
    select
        caps.entity_id,
        'odd_price_to_book' as reason,
        median(caps.market_cap / sheets.equity) as ratio
    from {{ ref('int_market_caps') }} as caps
    asof inner join {{ ref('int_known_sheets') }} as sheets
        on caps.entity_id = sheets.entity_id and caps.date >= sheets.date
    where sheets.equity > 0 and caps.entity_id in (select firms.entity_id from firms)
    group by caps.entity_id
    having ratio not between 0.02 and 50
)

{{ notes_of(['no_input', 'some_input', 'price_to_book']) }}
