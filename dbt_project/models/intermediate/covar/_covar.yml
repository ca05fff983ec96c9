models:
  - name: int_covar_qr
    description: One row for each dated `qr` CoVaR.
  - name: int_covar_static_qr
    description: One row for each static `qr` CoVaR.
  - name: int_qr_coefficients
    description: One row for each term of each whole-sample quantile regression.
  - name: int_contributions
    description: One row for each dated CoVaR whose target is the system.
  - name: int_forward_predictors
    description: One row for each institution, quarter and term of the forward regressions.
  - name: int_forward_fits
    description: One row for each term of each forward regression.
