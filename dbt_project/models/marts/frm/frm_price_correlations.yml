models:
  - name: frm_price_correlations
    description: >-
      One row for each member of the Financial Risk Meter and level: how its price moves with its
      CoEVaR and its ES, both taken as positive losses. Without prices, returns are compounded.
    data_tests:
      - sound:
          name: frm_price_correlations_is_sound
          arguments:
            key: [entity_id, level]
            rules:
              - n > 0
              - abs(coevar_correlation) <= 1
              - abs(es_correlation) <= 1
    columns:
      - name: entity_id
        data_type: varchar
        description: '{{ doc("entity_id") }}'
      - name: level
        data_type: double
        description: One of `frm.levels`.
      - name: n
        data_type: bigint
        description: The dates on which it has a CoEVaR.
      - name: coevar_correlation
        data_type: double
        description: Pearson's correlation of price with −CoEVaR; null if either never varies.
      - name: es_correlation
        data_type: double
        description: The same with −ES, which level 0.5 lacks.
