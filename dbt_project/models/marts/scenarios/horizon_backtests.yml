models:
  - name: horizon_backtests
    description: >-
      One row for each series, horizon, level and method: the breaches of its VaR, on stretches that do not
      overlap.
    data_tests:
      - sound:
          name: horizon_backtests_is_sound
          arguments:
            key: [entity_id, horizon, level, method]
    columns:
      - name: entity_id
        data_type: varchar
        description: '{{ doc("entity_id") }}'
      - name: horizon
        data_type: bigint
        description: The periods.
      - name: level
        data_type: double
        description: '{{ doc("level") }}'
      - name: method
        data_type: varchar
        description: >-
          `simulated`, as in `horizon_risk`, or `root_of_time`: the one-period VaR times the square root of
          the horizon.
      - name: n
        data_type: bigint
        description: The stretches that have ended.
      - name: violations
        data_type: bigint
        description: Those whose return was below the VaR.
      - name: hit_rate
        data_type: double
        description: Their share.
      - name: kupiec_p
        data_type: double
        description: Kupiec's p-value. With so few stretches, it has little power.
