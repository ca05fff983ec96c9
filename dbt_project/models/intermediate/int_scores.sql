{{ config(materialized='view') }}

{%- set keys = 'method, sample, level, date' %}

with institutions as (
    select entity_id from {{ ref('entities') }}
    where kind = 'institution'
),

-- These are returns, so the lowest is the riskiest.
losses as (
    select 'var' as measure, {{ keys }}, entity_id, var as value, is_valid
    from {{ ref('value_at_risk') }}
    where entity_id in (select institutions.entity_id from institutions)

    union all

    select 'covar' as measure, {{ keys }}, entity_id, covar as value, true as is_valid
    from {{ ref('int_contributions') }}

    union all

    select 'delta_covar' as measure, {{ keys }}, entity_id, delta_covar as value, true as is_valid
    from {{ ref('int_contributions') }}

    union all

    select 'exposure_delta_covar' as measure, {{ keys }}, target_id, delta_covar, true as is_valid
    from {{ ref('covar') }}
    where source_id = {{ setting('system_id') }}
)

select *, -value as risk from losses
{%- for measure in ['nnqr', 'frm', 'srisk', 'spillover'] %}
    union all by name
    select *, true as is_valid, value as risk from {{ ref('int_' ~ measure ~ '_scores') }}
{%- endfor %}
