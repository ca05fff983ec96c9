select country, date, common_bound, joint_bound, financial_bound
from {{ ref('int_cds_layers') }}
order by country, date
