{{ config(materialized='incremental', pre_hook='{{ delete_changed_rows() }}') }}

{%- set keys = 'source_id, target_id, level, method, sample' %}

select * from {{ stretch_sums(ref('int_covar'), keys, ['covar', 'delta_covar']) }}
