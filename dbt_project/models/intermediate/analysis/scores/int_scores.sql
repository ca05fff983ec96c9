{{ config(materialized='view') }}

{%- set keys = 'method, sample, level, date' %}

with institutions as (
    select entity_id from {{ ref('int_entities') }}
    where kind = 'institution'
),

-- A forecast knows only the previous period's cap.
sized as (
    select
        own.*,
        own.delta_covar
        * case when own.sample = 'forecast' then caps.previous_cap else caps.market_cap end as value
    from {{ ref('int_contributions') }} as own
    inner join {{ ref('int_market_caps') }} as caps using (entity_id, date)
),

scores as (
    select 'var' as measure, {{ keys }}, entity_id, var as value, is_valid
    from {{ ref('int_var') }}
    where entity_id in (select institutions.entity_id from institutions)

    union all

    select 'covar' as measure, {{ keys }}, entity_id, covar as value, true as is_valid
    from {{ ref('int_contributions') }}

    union all

    select 'delta_covar' as measure, {{ keys }}, entity_id, delta_covar as value, true as is_valid
    from {{ ref('int_contributions') }}

    union all

    select 'dollar_delta_covar' as measure, {{ keys }}, entity_id, value, true as is_valid
    from sized
    where value is not null

    union all

    select 'exposure_delta_covar' as measure, {{ keys }}, target_id, delta_covar, true as is_valid
    from {{ ref('int_covar') }}
    where source_id = {{ setting('system_id') }}

    union all by name

    select *, true as is_valid from {{ union_of('scores') }}
)

select
    scores.*,
    case when methods.riskier = 'lower' then -scores.value else scores.value end as risk
from scores
inner join {{ ref('stg_methods') }} as methods using (measure, method)
