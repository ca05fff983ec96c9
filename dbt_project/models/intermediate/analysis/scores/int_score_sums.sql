{{ config(meta={'remade_where': changed()}) }}

{%- set keys = 'measure, method, sample, level, entity_id' %}
{%- set counts = 'is_valid and value is not null' %}

select * from {{ stretch_sums(ref('int_scores'), keys, ['value', 'risk'], counts) }}
