models:
  - name: srisk_simulated
    description: >-
      One row for each institution, at each month's end and the last date, if `srisk.simulate` is
      on.
    data_tests:
      - sound:
          name: srisk_simulated_is_sound
          arguments:
            key: [entity_id, date]
            rules:
              - lrmes <= 1
    columns:
      - name: entity_id
        data_type: varchar
        description: '{{ doc("entity_id") }}'
      - name: date
        data_type: date
        description: '{{ doc("date") }}'
      - name: lrmes
        data_type: double
        description: >-
          Its mean simple loss over `srisk.horizon` periods, on the paths on which the system falls
          by `srisk.simulated_fall` or more. Null with under 100 such paths.
      - name: std_error
        data_type: double
        description: The simulation's error in that.
      - name: crises
        data_type: bigint
        description: The number of such paths.
      - name: market_cap
        data_type: double
        description: Its market cap.
      - name: debt
        data_type: double
        description: Its debt, as in `srisk`.
      - name: srisk
        data_type: double
        description: The capital that it would lack, as in `srisk`, with this LRMES.
