select
    source_id, target_id, level, method, source_var,
    covar, delta_covar, coes, delta_coes, n, target_var, is_extrapolated,
    covar - target_var as covar_minus_var,
    100 * {{ ratio('delta_covar', 'target_var') }} as delta_covar_percent,
    {{ fitted_to() }} as fitted_to
from {{ union_of('static_covar') }}
order by method asc, level desc, source_id asc, target_id asc
