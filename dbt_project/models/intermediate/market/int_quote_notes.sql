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
        'padded_holiday' as reason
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
        'exit' as reason,
        lives.last_date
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
        if(lives.last_date is null, 'no_positive_price', 'bad_price') as reason,
        quotes.value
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
        case
            when not quotes.is_price then 'return_gap'
            when quotes.gap_after <= {{ setting('max_gap') }} then 'price_carried'
            else 'price_gap'
        end as reason,
        quotes.gap_after as dates
    from {{ ref('int_quotes') }} as quotes
    inner join {{ ref('int_quote_dates') }} as dates on quotes.day + 1 = dates.day
    where quotes.gap_after > 0
),

unweighted as (
    select
        returns.entity_id,
        min(returns.date) as date,
        'no_market_cap' as reason,
        count(*) as dates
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
    select min(date) as date, 'missing_state' as reason, variable, count(*) as dates
    from {{ ref('int_states') }}
    where value is null and role = 'quoted' and period > 0
    group by variable
),

unfinished as (
    select last_date as date, 'unfinished_' || input as reason, frequency
    from {{ ref('int_unfinished_periods') }}
    where input = 'quotes' or list_contains({{ setting('measures') }}, 'cds')
),

old_caps as (
    select entity_id, min(date) as date, 'old_cap' as reason, count(*) as dates
    from {{ ref('int_followed_caps') }}
    where value is null
    group by entity_id
),

old_sheets as (
    select sheets.entity_id, sheets.date, 'old_sheet' as reason
    from {{ ref('int_known_sheets') }} as sheets
    inner join lives on sheets.entity_id = lives.entity_id and sheets.date <= lives.last_date
    where sheets.debt is null and {{ within_study_dates('sheets.date') }}
)

{{ notes_of([
    'exits', 'padded', 'bad_prices', 'gaps', 'unweighted', 'missing_states', 'unfinished',
    'old_caps', 'old_sheets'
]) }}
