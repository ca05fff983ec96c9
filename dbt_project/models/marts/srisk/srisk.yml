models:
  - name: srisk
    description: >-
      One row for each institution, date and sample: the capital that it would lack if the market
      fell by `srisk.market_fall`. For another scenario, call the stored macros `lrmes_at(beta,
      market_fall)` and `srisk_at(beta, debt, market_cap, market_fall, capital_ratio)`.
      `srisk_change(start_date, end_date)` says why it moved.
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
        description: The GJR-GARCH standard deviation of its return over one period. Null without a fit.
      - name: correlation
        data_type: double
        description: Its DCC correlation with the system. Null without a fit.
      - name: beta
        data_type: double
        description: Its lasting beta, or `dcc_beta` if `srisk.beta` says so.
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
          k·debt − (1 − k)(1 − LRMES)·market cap, with k its `capital_ratio`, in the files' units. A
          shortfall is positive. Null without a cap or a balance sheet.
      - name: lacking_today
        data_type: double
        description: The capital that it lacks with no fall at all, or 0.
      - name: crisis_adds
        data_type: double
        description: Its SRISK, or 0 if that is negative, less `lacking_today`.
      - name: capital_left
        data_type: double
        description: As in `headline`. It is below `capital_ratio` just where SRISK is positive.
      - name: capital_ratio
        data_type: double
        description: The share of its assets that it must hold, from `entities` or `srisk.capital_ratio`.
      - name: sheet_date
        data_type: date
        description: The date that the balance sheet reports on.
      - name: dcc_beta
        data_type: double
        description: The correlation, times its volatility over the system's, as V-Lab has it.
      - name: method
        data_type: varchar
        description: Whose `beta` it is, `lasting` or `dcc`.
