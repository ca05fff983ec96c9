models:
  - name: multi_covar
    description: >-
      One row for each institution, date, level, method and sample: its tail when all the others are
      in distress at once.
    data_tests:
      - unique_key:
          name: multi_covar_key
          arguments:
            columns: [entity_id, date, level, method, sample]
      - finite
      - rules:
          name: multi_covar_rules
          arguments:
            hold:
              - covar is not null
    columns:
      - name: entity_id
        description: '{{ doc("entity_id") }}'
      - name: date
        description: '{{ doc("date") }}'
      - name: level
        description: '{{ doc("level") }}'
      - name: method
        description: >-
          `nnqr`; `qr`, its linear counterpart; or `expectile_lasso`, whose figure is CoEVaR.
      - name: sample
        description: '{{ doc("sample") }}'
      - name: covar
        description: >-
          The institution's quantile (or expectile), with every other one at its own VaR (or EVaR).
      - name: fitted_quantile
        description: >-
          The same at the others' realised returns: what a backtest can check.
