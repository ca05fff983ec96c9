models:
  - name: frm_tails
    description: >-
      One row for each expectile lasso of the Financial Risk Meter: the institution's CoEVaR, beside
      its own tail over the same window. All are returns, so a loss is negative.
    data_tests:
      - sound:
          name: frm_tails_is_sound
          arguments:
            key: [entity_id, date, level]
            rules:
              - es <= evar
              - (es is null) = (level = 0.5)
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
      - name: coevar
        data_type: double
        description: Its expectile, with every other member at its own EVaR.
      - name: evar
        data_type: double
        description: The expectile of its own returns.
      - name: es
        data_type: double
        description: The expected shortfall that this expectile implies; null at level 0.5.
