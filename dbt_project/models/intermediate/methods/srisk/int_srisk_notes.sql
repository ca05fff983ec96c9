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
)

{{ notes_of(['no_input', 'some_input']) }}
