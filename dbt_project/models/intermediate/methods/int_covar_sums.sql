{{ config(meta={'remade_where': changed()}) }}

{%- set keys = 'source_id, target_id, level, method, sample' %}

select * from {{ stretch_sums(ref('int_covar'), keys, ['covar', 'delta_covar']) }}
