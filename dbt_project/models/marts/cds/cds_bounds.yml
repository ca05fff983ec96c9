models:
  - name: cds_bounds
    description: >-
      One row for each decomposed country and date: what set each layer. `correlation` means the
      pairs' shared intensity; `no_pair`, that nothing measured it; anything else names a bound that
      binds.
    data_tests:
      - unique_key:
          name: cds_bounds_key
          arguments:
            columns: [country, date]
    columns:
      - name: country
        description: The country.
      - name: date
        description: The period's last date with any CDS quote.
      - name: common_bound
        description: >-
          `correlation`, `safest_name` or `no_pair`.
      - name: joint_bound
        description: >-
          `correlation`, `sovereign`, `safest_bank`, `layer_below` or `no_pair`.
      - name: financial_bound
        description: >-
          `correlation`, `safest_bank`, `layer_below` or `no_pair`.
