{{ config(materialized='incremental', pre_hook='{{ delete_changed_rows() }}') }}

{%- set keys = 'measure, method, sample, level, entity_id' %}
{%- set counts = 'is_valid and value is not null' %}

select * from {{ stretch_sums(ref('int_scores'), keys, ['value', 'risk'], counts) }}
