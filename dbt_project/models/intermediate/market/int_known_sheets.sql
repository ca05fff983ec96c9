{{ config(materialized='view') }}

with sheets as (
    select
        *,
        min(known_on) over (
            partition by entity_id order by date rows between 1 following and unbounded following
        ) as superseded_on
    from {{ ref('stg_balance_sheets') }}
)

-- A sheet that comes out no sooner than a later period's is never the latest known.
select
    entity_id,
    known_on as date,
    assets,
    equity,
    -- As V-Lab does, 40% of an insurer's separate accounts count as its own debt.
    assets - equity - 0.6 * coalesce(separate_accounts, 0) as debt
from sheets
where superseded_on is null or known_on < superseded_on
