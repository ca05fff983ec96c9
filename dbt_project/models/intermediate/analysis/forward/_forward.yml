models:
  - name: int_forward_fits
    description: One row for each term of each forward regression.
  - name: int_forward_predictors
    description: One row for each institution, quarter and term of the forward regressions.
