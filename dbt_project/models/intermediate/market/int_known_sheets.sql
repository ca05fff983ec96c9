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
select entity_id, known_on as date, assets, equity
from sheets
where superseded_on is null or known_on < superseded_on
