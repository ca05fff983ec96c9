models:
  - name: frm_fits
    description: >-
      One row for each member of the Financial Risk Meter, date, level and loss: its lasso on the
      other members and the state variables, over the window that ends on that date.
    data_tests:
      - sound:
          name: frm_fits_is_sound
          arguments:
            key: [entity_id, date, level, loss]
            rules:
              - loss in ('quantile', 'expectile')
              - penalty >= 0
              - gacv >= 0
              - (penalty is null) = (gacv is null)
    columns:
      - name: entity_id
        data_type: varchar
        description: '{{ doc("entity_id") }}'
      - name: date
        data_type: date
        description: The last date of the window.
      - name: level
        data_type: double
        description: One of `frm.levels`.
      - name: loss
        data_type: varchar
        description: >-
          `quantile` or `expectile`.
      - name: penalty
        data_type: double
        description: >-
          λ at the knot of least GACV: in returns for the quantile loss, and in squared returns for
          the expectile. Where it is null, `data_issues` says why.
      - name: n_predictors
        data_type: bigint
        description: The slopes that are not 0 there, of institutions and of state variables.
      - name: gacv
        data_type: double
        description: The summed loss there, over the window's length less the degrees of freedom.
