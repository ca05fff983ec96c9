models:
  - name: horizon_risk
    description: >-
      One row for each institution and the system, horizon and level, at each month's end and on the last
      date: the tail of its return over the next so many periods. Empty if `fhs` is off.
    data_tests:
      - sound:
          name: horizon_risk_is_sound
          arguments:
            key: [entity_id, date, horizon, level]
            rules:
              - es <= var + 1e-6
    columns:
      - name: entity_id
        data_type: varchar
        description: '{{ doc("entity_id") }}'
      - name: date
        data_type: date
        description: The close at which it was known. The horizon starts with the next period.
      - name: horizon
        data_type: bigint
        description: The periods, from the setting `horizons`.
      - name: level
        data_type: double
        description: '{{ doc("level") }}'
      - name: var
        data_type: double
        description: The VaR of its return over those periods.
      - name: es
        data_type: double
        description: The mean return at or below that.
      - name: contribution
        data_type: double
        description: ΔCoVaR of the system, with the firm at or below its VaR. Null for the system.
      - name: exposure
        data_type: double
        description: ΔCoVaR of the firm, with the system at or below its own.
      - name: contribution_covar
        data_type: double
        description: The CoVaR behind `contribution`.
      - name: exposure_covar
        data_type: double
        description: The CoVaR behind `exposure`.
