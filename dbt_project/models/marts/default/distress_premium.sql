{{ config(materialized='view') }}

select
    entity_id,
    date,
    {{ ratio('premium', 'total') }} as share,
    premium,
    std_error,
    probability as default_probability,
    debt,
    total,
    total_error
from {{ ref('int_premium_fits') }}
where entity_id is not null
