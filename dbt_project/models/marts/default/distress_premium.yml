models:
  - name: distress_premium
    description: >-
      One row for each institution with CDS and debt, at each month's end and the last date: its
      part in the price of insuring all their debt against a loss of `default.threshold` or more
      within a year.
    data_tests:
      - sound:
          name: distress_premium_is_sound
          arguments:
            key: [entity_id, date]
            rules:
              - share between 0 and 1 + 1e-9
    columns:
      - name: entity_id
        data_type: varchar
        description: '{{ doc("entity_id") }}'
      - name: date
        data_type: date
        description: '{{ doc("date") }}'
      - name: share
        data_type: double
        description: Its share of the total. Null if no simulated year has such a loss.
      - name: premium
        data_type: double
        description: Its expected loss in such years, times their chance, in the files' units.
      - name: std_error
        data_type: double
        description: The simulation's error in that.
      - name: default_probability
        data_type: double
        description: The risk-neutral chance of its default within the year, from its CDS.
      - name: debt
        data_type: double
        description: Its debt, as in `srisk`.
      - name: total
        data_type: double
        description: >-
          The whole premium: the sum over the institutions.
      - name: total_error
        data_type: double
        description: The simulation's error in that.
