{{ config(materialized='view') }}

with dated as (
    select covar.*
    from {{ ref('int_covar') }} as covar
    inner join {{ ref('int_headline_samples') }} using (method, sample, level)
    where {{ setting('system_id') }} not in (covar.source_id, covar.target_id)
),

static as (
    select * from {{ ref('int_static_covar') }}
    where delta_covar is not null
),

linkages as (
    select * from static
    where {{ setting('system_id') }} not in (source_id, target_id)
),

linked as (
    select source_id as entity_id from linkages
    union
    select {{ setting('system_id') }}
),

edges as (
    select *, '' as suffix from dated
    union all by name
    select *, '_static' as suffix from linkages
    union all by name
    select *, '_static_with_system' as suffix from static
    where
        source_id in (select linked.entity_id from linked)
        and target_id in (select linked.entity_id from linked)
)

select
    'delta_covar_' || method || suffix as network,
    level,
    sample,
    date,
    source_id,
    target_id,
    0 - delta_covar as weight  -- a loss is negative, and an edge weighs more if it is worse
from edges
