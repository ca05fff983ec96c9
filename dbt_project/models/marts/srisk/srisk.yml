models:
  - name: srisk
    description: >-
      One row for each institution, date and sample: the capital that it would lack if the market
      fell by `srisk.market_fall`. For another scenario, call the stored macros `lrmes_at(beta,
      market_fall)` and `srisk_at(beta, debt, market_cap, market_fall, capital_ratio)`.
    data_tests:
      - sound:
          name: srisk_is_sound
          arguments:
            key: [entity_id, date, sample]
            rules:
              - volatility > 0
              - abs(correlation) < 1
              - beta is not null
              - lrmes <= 1
    columns:
      - name: entity_id
        data_type: varchar
        description: '{{ doc("entity_id") }}'
      - name: date
        data_type: date
        description: '{{ doc("date") }}'
      - name: sample
        data_type: varchar
        description: '{{ doc("sample") }}'
      - name: volatility
        data_type: double
        description: The GJR-GARCH standard deviation of its return over one period.
      - name: correlation
        data_type: double
        description: Its DCC correlation with the system.
      - name: beta
        data_type: double
        description: The correlation, times its volatility over the system's.
      - name: lrmes
        data_type: double
        description: >-
          The share of its market cap that it would lose, 1 − (1 − market fall)^β. A loss is
          positive.
      - name: market_cap
        data_type: double
        description: Its market cap; in a forecast, the previous period's.
      - name: debt
        data_type: double
        description: >-
          Assets less book equity and 60% of any separate accounts, from the last balance sheet; in
          a forecast, the last one known in the previous period.
      - name: srisk
        data_type: double
        description: >-
          k·debt − (1 − k)(1 − LRMES)·market cap, with k the `srisk.capital_ratio`, in the files'
          units. A shortfall is positive. Null without a cap or a balance sheet.
