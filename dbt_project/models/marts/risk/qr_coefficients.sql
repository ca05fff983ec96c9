select
    source_id,
    target_id,
    fit,
    level,
    term,
    estimate,
    std_error,
    2 * student_tail(abs(estimate) / std_error, residual_df) as p_value,
    estimate - normal_quantile(0.95) * std_error as band_low,
    estimate + normal_quantile(0.95) * std_error as band_high,
    pseudo_r2,
    n,
    {{ fitted_to() }} as fitted_to
from {{ fits('int_qr_coefficients') }}
order by fit, source_id, target_id, level, term
