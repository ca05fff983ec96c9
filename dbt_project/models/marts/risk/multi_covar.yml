models:
  - name: multi_covar
    description: >-
      One row for each institution, date, level, method and sample: its tail when all the others are
      in distress at once.
    data_tests:
      - sound:
          name: multi_covar_is_sound
          arguments:
            key: [entity_id, date, level, method, sample]
            rules:
              - covar is not null
    columns:
      - name: entity_id
        data_type: varchar
        description: '{{ doc("entity_id") }}'
      - name: date
        data_type: date
        description: '{{ doc("date") }}'
      - name: level
        data_type: double
        description: '{{ doc("level") }}'
      - name: method
        data_type: varchar
        description: >-
          `nnqr`; `qr`, its linear counterpart; or `expectile_lasso`, whose figure is CoEVaR.
      - name: sample
        data_type: varchar
        description: '{{ doc("sample") }}'
      - name: covar
        data_type: double
        description: >-
          The institution's quantile (or expectile), with every other one at its own VaR (or EVaR).
      - name: fitted_quantile
        data_type: double
        description: >-
          The same at the others' realised returns: what a backtest can check.
      - name: fitted_to
        data_type: date
        description: '{{ doc("fitted_to") }}'
