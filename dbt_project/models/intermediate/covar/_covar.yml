models:
  - name: int_covar_qr
    description: One row for each dated `qr` CoVaR.
  - name: int_covar_static_qr
    description: One row for each static `qr` CoVaR.
  - name: int_covar_qrf
    description: One row for each dated `qrf` CoVaR.
  - name: int_covar_static_qrf
    description: One row for each static `qrf` CoVaR, with its forest's out-of-bag losses.
  - name: int_distress_cornish_fisher
    description: >-
      One row for each rolling median and valid Cornish-Fisher VaR, if `distress_var` asks for them.
  - name: int_distress_qr
    description: One row for each VaR and median at which a dated regression holds its source.
  - name: int_distress_qrf
    description: One row for each VaR and median at which a dated forest holds its source.
  - name: int_qr_coefficients
    description: One row for each term of each whole-sample quantile regression.
  - name: int_contributions
    description: One row for each dated CoVaR whose target is the system.
  - name: int_forward_predictors
    description: One row for each institution, quarter and term of the forward regressions.
  - name: int_forward_fits
    description: One row for each term of each forward regression.
