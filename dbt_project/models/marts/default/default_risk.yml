models:
  - name: default_risk
    description: >-
      One row for each institution and date: Merton's model over one year, from what was known then.
    data_tests:
      - sound:
          name: default_risk_is_sound
          arguments:
            key: [entity_id, date]
            rules:
              - default_probability between 0 and 1
              - asset_volatility <= volatility * (1 + 1e-9)
    columns:
      - name: entity_id
        data_type: varchar
        description: '{{ doc("entity_id") }}'
      - name: date
        data_type: date
        description: '{{ doc("date") }}'
      - name: distance_to_default
        data_type: double
        description: >-
          The standard deviations by which its assets exceed its debt, a year on. Lower is worse.
      - name: default_probability
        data_type: double
        description: The risk-neutral chance of default within the year.
      - name: asset_value
        data_type: double
        description: The market value of its assets that the model implies.
      - name: asset_volatility
        data_type: double
        description: Their yearly volatility.
      - name: market_cap
        data_type: double
        description: Its market cap.
      - name: volatility
        data_type: double
        description: The yearly volatility of its shares, over the last `window` returns.
      - name: debt
        data_type: double
        description: Its debt, as in `srisk`.
