models:
  - name: int_covar_filtered
    description: One row for each `qr_filtered` CoVaR.
  - name: int_covar_qr
    description: One row for each dated `qr` CoVaR.
  - name: int_covar_static_qr
    description: One row for each static `qr` CoVaR.
  - name: int_qr_coefficients
    description: One row for each term of each whole-sample quantile regression.
  - name: int_var_filtered
    description: One row for each `filtered` VaR, and for each median as level 0.5.
  - name: int_var_qr
    description: One row for each `qr` VaR, and for each median as level 0.5.
