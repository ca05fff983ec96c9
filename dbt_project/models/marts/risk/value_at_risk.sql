{{ config(materialized='view') }}

-- The filters drop what was fitted only to serve as a distress point.
select * from {{ ref('int_var_parametric') }}
where sample in {{ each_setting('samples', 'sample') }}
union all
select * from {{ fits('int_var_empirical') }}
union all
select * from {{ fits('int_var_qr') }}
where level < 0.5
union all
select * from {{ fits('int_var_qrf') }}
where level < 0.5
union all
select * from {{ fits('int_var_filtered') }}
where level < 0.5
union all
select * from {{ ref('int_srisk_var') }}
