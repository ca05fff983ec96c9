{{ config(meta={'remade_where': changed()}) }}

{%- set keys = 'entity_id, level, method, sample' %}

select * from {{ stretch_sums(ref('int_var'), keys, ['var', 'es'], 'is_valid') }}
