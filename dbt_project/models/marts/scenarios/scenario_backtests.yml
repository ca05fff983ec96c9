models:
  - name: scenario_backtests
    description: >-
      One row for the system and for each kind of group: how scenarios did, when given each true fall of 10%
      or more in the quarter after a month's end.
    data_tests:
      - sound:
          name: scenario_backtests_is_sound
          arguments:
            key: [shocked]
    columns:
      - name: shocked
        data_type: varchar
        description: >-
          `system`, `country`, `region` or `sector`.
      - name: scenarios
        data_type: bigint
        description: The falls. Neighbouring ones overlap.
      - name: n
        data_type: bigint
        description: The firms' returns that were foretold.
      - name: error
        data_type: double
        description: The mean absolute error of those simple returns.
      - name: naive_error
        data_type: double
        description: The same, had every firm fallen as the shocked portfolio did.
      - name: coverage
        data_type: double
        description: The share within their 90% bands, which knew only the errors seen by then.
