models:
  - name: int_covar_qrf
    description: One row for each dated `qrf` CoVaR.
  - name: int_covar_static_qrf
    description: One row for each static `qrf` CoVaR, with its forest's out-of-bag losses.
  - name: int_var_qrf
    description: One row for each `qrf` VaR, and for each median as level 0.5.
