models:
  - name: int_var_caviar
    description: One row for each `caviar` VaR.
  - name: int_covar_cocaviar
    description: One row for each `cocaviar` CoVaR.
