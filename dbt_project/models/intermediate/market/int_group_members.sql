{{ config(materialized='view') }}

{%- for kind in ['country', 'region', 'sector'] %}
    select
        '{{ kind }}' as group_kind,
        {{ kind }} as group_name,
        '{{ kind }}:' || {{ kind }} as group_id,
        entity_id
    from {{ ref('int_entities') }}
    where kind = 'institution'
    qualify count({{ kind }}) over () > 0
    {{ 'union all' if not loop.last }}
{%- endfor %}
