{{ config(
    materialized='incremental',
    full_refresh=false,
    on_schema_change='append_new_columns',
    incremental_strategy='delete+insert',
    unique_key='build'
) }}

-- A run that plain dbt did not finish has the next one's number, and so gives way to it.
with last_date as (
    select coalesce(
        (select max(headline.date) from {{ ref('headline') }} as headline),
        (select max(groups.date) from {{ ref('group_risk') }} as groups)
    ) as date
),

figures as (
    select * from {{ ref('daily_figures') }}
    where scope = 'system' or date = (select last_date.date from last_date)
    qualify date = max(date) over (partition by scope, figure)

    {%- for rank in ['rank', 'fragility_rank'] %}
        union all
        select date, 'firm' as scope, entity_id as name, '{{ rank }}' as figure, {{ rank }} as value
        from {{ ref('headline') }}
        where {{ rank }} is not null
    {%- endfor %}

    union all

    select date, scope, name, rule as figure, value from {{ ref('alerts') }}
    where is_standing
)

select request.number as build, figures.*
from figures
cross join {{ ref('stg_request') }} as request
