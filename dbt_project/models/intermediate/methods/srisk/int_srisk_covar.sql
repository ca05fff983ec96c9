{{ config(materialized='view') }}

{%- set system = setting('system_id') %}

-- A fit can forecast one period past the system's last quote, but a pair needs both alive.
with system_life as (
    select date from {{ ref('int_listed_periods') }}
    where entity_id = {{ system }}
)

{% for name, source, target in [
    ('contribution', 'entity_id', system), ('exposure', system, 'entity_id')
] %}
    select
        {{ source }} as source_id,
        {{ target }} as target_id,
        date,
        level,
        'dcc' as method,
        sample,
        {{ name }}_covar as covar,
        {{ name }}_delta_covar as delta_covar,
        {{ name }}_fitted_quantile as fitted_quantile
    from {{ ref('int_srisk_fits') }}
    where {{ name }}_covar is not null and date in (select system_life.date from system_life)
    union all by name
{% endfor %}
select * from {{ fits('int_srisk_links') }}
