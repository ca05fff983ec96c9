{{ config(materialized='view') }}

select * exclude (reason), {{ fitted_to() }} as fitted_to
from {{ ref('int_contribution_intervals') }}
