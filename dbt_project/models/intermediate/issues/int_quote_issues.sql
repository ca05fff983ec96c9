with lives as (
    select
        entity_id,
        any_value(file) as file,
        max(date) as last_date
    from {{ ref('int_quotes') }}
    group by entity_id
),

padded as (
    select
        min(quotes.file) as file,
        dates.date,
        'padded_holiday' as kind,
        'Every quoted series repeats its last price, so the date is dropped.' as detail
    from {{ ref('int_quote_dates') }} as dates
    inner join {{ ref('int_raw_quotes') }} as quotes on dates.date = quotes.date
    where dates.is_padded
    group by dates.date
),

exits as (
    select
        lives.file,
        lives.entity_id,
        min(dates.date) as date,
        'exit' as kind,
        format('Its quotes end on {}; no later period is estimated.', lives.last_date) as detail
    from lives
    inner join {{ ref('int_quote_dates') }} as dates on lives.last_date < dates.date
    where not dates.is_padded
    group by lives.file, lives.entity_id, lives.last_date
),

-- Zeros that run to the end are the exit above.
bad_prices as (
    select
        quotes.file,
        quotes.entity_id,
        quotes.date,
        'non_positive_price' as kind,
        case
            when lives.last_date is null then 'It has no positive price, so it is left out.'
            else format('A price of {} counts as missing.', quotes.value)
        end as detail
    from {{ ref('int_raw_quotes') }} as quotes
    left join lives on quotes.entity_id = lives.entity_id
    where
        not quotes.is_valid
        and (quotes.value < 0 or lives.last_date is null or quotes.date < lives.last_date)
    qualify
        lives.last_date is not null
        or quotes.date = min(quotes.date) over (partition by quotes.entity_id)
),

gaps as (
    select
        quotes.file,
        quotes.entity_id,
        dates.date,
        if(quotes.is_price and quotes.gap_after <= settings.max_gap, 'filled', 'gap') as kind,
        format(
            case
                when kind = 'filled' then 'No price on {} date(s); the last one is carried forward.'
                when quotes.is_price
                    then 'No price on {} dates, over max_gap: none is carried across them.'
                else 'No return on {} date(s); windows that hold them are not fitted.'
            end,
            quotes.gap_after
        ) as detail
    from {{ ref('int_quotes') }} as quotes
    inner join {{ ref('int_quote_dates') }} as dates on quotes.day + 1 = dates.day
    cross join {{ ref('stg_settings') }} as settings
    where quotes.gap_after > 0
),

unweighted as (
    select
        returns.entity_id,
        min(returns.date) as date,
        'no_market_cap' as kind,
        format(
            'On {} date(s) others have a market cap and it has none, so it has no weight in '
            || 'cap-weighted means.',
            count(*)
        ) as detail
    from {{ ref('int_quoted_returns') }} as returns
    semi join {{ ref('int_size_ranks') }} as ranks on returns.entity_id = ranks.entity_id
    semi join {{ ref('int_market_caps') }} as others
        on returns.period = others.period and others.previous_cap is not null
    anti join {{ ref('int_market_caps') }} as own
        on
            returns.entity_id = own.entity_id
            and returns.period = own.period
            and own.previous_cap is not null
    group by returns.entity_id
),

-- Period 0 never has a change, and no return needs one there.
missing_states as (
    select
        min(date) as date,
        'missing_state' as kind,
        format(
            'State variable {} is not yet quoted, or its transform is undefined, on {} date(s); '
            || 'fits that need them are left out.',
            variable,
            count(*)
        ) as detail
    from {{ ref('int_states') }}
    where value is null and role = 'quoted' and period > 0
    group by variable
)

select * from exits
union all by name
select * from padded
union all by name
select * from bad_prices
union all by name
select * from gaps
union all by name
select * from unweighted
union all by name
select * from missing_states
