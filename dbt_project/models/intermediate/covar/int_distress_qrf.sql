{{ config(materialized='view') }}

{{ distress_points('int_var_qrf') }}
