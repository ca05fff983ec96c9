{{ config(materialized='view') }}

{%- set system = setting('system_id') %}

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
        null::double as coes,
        null::double as delta_coes,
        {{ name }}_fitted_quantile as fitted_quantile,
        null::boolean as is_extrapolated
    from {{ ref('int_srisk_fits') }}
    where {{ name }}_covar is not null
    {{ 'union all' if not loop.last }}
{% endfor %}
