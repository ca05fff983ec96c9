with fits as (
    select * from {{ fits('int_covar_static_qr') }}
    union all
    select * exclude (oob_losses) from {{ fits('int_covar_static_qrf') }}
)

select
    *,
    covar - target_var as covar_minus_var,
    100 * {{ ratio('delta_covar', 'target_var') }} as delta_covar_percent,
    {{ fitted_to() }} as fitted_to
from fits
order by method asc, level desc, source_id asc, target_id asc
