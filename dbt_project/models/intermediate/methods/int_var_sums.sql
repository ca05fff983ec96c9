{{ config(materialized='incremental', pre_hook='{{ delete_changed_rows() }}') }}

{%- set keys = 'entity_id, level, method, sample' %}

select * from {{ stretch_sums(ref('int_var'), keys, ['var', 'es'], 'is_valid') }}
