select
    entity_id,
    sample,
    fitted_to,
    n,
    status = 'converged' and coalesce(dcc_status = 'converged', true) as converged,
    status,
    garch_mu as mu,
    garch_omega as omega,
    garch_alpha as alpha,
    garch_gamma as gamma,
    garch_beta as beta,
    garch_start_variance as start_variance,
    df,
    skew,
    dcc_status,
    dcc_a,
    dcc_b,
    dcc_long_run,
    copula_df
from {{ ref('int_srisk_fits') }}
where fitted_to is not null
order by entity_id, sample, fitted_to
