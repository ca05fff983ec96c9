{{ config(materialized='view') }}

with sheets as (
    select
        *,
        date as sheet_date,
        (date + interval 18 month)::date + 1 as expires_on,
        min(known_on) over (
            partition by entity_id order by date rows between 1 following and unbounded following
        ) as superseded_on
    from {{ ref('stg_balance_sheets') }}
    where assets - equity is not null
),

-- A sheet that comes out no sooner than a later period's is never the latest known.
usable as (
    select * from sheets
    where known_on < least(expires_on, coalesce(superseded_on, expires_on))
)

select
    entity_id,
    known_on as date,
    sheet_date,
    assets,
    equity,
    -- As V-Lab does, 40% of an insurer's separate accounts count as its own debt.
    assets - equity - 0.6 * coalesce(separate_accounts, 0) as debt
from usable

union all

select
    entity_id, expires_on as date, null as sheet_date, null as assets, null as equity, null as debt
from usable
where superseded_on is null or expires_on < superseded_on
