models:
  - name: int_var_fhs
    description: One row for each `fhs` VaR.
  - name: int_covar_fhs
    description: One row for each `fhs` CoVaR.
  - name: int_fhs_errors
    description: >-
      One row for each institution and resample, with how far its latest contribution moves.
