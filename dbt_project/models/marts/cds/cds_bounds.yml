models:
  - name: cds_bounds
    description: >-
      One row for each decomposed country and date: what set each layer. `correlation` means the
      pairs' shared intensity; `no_pair`, that nothing measured it; anything else names a bound that
      binds.
    data_tests:
      - sound:
          name: cds_bounds_is_sound
          arguments:
            key: [country, date]
    columns:
      - name: country
        data_type: varchar
        description: The country.
      - name: date
        data_type: date
        description: The period's last date with any CDS quote.
      - name: common_bound
        data_type: varchar
        description: >-
          `correlation`, `safest_name` or `no_pair`.
      - name: joint_bound
        data_type: varchar
        description: >-
          `correlation`, `sovereign`, `safest_bank`, `layer_below` or `no_pair`.
      - name: financial_bound
        data_type: varchar
        description: >-
          `correlation`, `safest_bank`, `layer_below` or `no_pair`.
