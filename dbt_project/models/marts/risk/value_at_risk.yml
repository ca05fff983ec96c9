models:
  - name: value_at_risk
    description: >-
      One row for each entity, date, level, method and sample: the entity's own tail risk.
    data_tests:
      - sound:
          name: value_at_risk_is_sound
          arguments:
            by_date: true
            key: [entity_id, date, level, method, sample]
            rules:
              - (var is not null) = is_valid
              - es <= var
              - level > 0 and level < 0.5
    columns:
      - name: entity_id
        data_type: varchar
        description: '{{ doc("entity_id") }}'
      - name: date
        data_type: date
        description: '{{ doc("date") }}'
      - name: level
        data_type: double
        description: '{{ doc("level") }}'
      - name: method
        data_type: varchar
        description: '{{ doc("method") }}'
      - name: sample
        data_type: varchar
        description: '{{ doc("sample") }}'
      - name: var
        data_type: double
        description: >-
          Value at risk: the level's quantile of the return, so a loss is negative.
      - name: es
        data_type: double
        description: >-
          Expected shortfall: the mean return beyond VaR. Null where the tail has too few dates.
      - name: is_valid
        data_type: boolean
        description: False where the Cornish-Fisher expansion is not a quantile. `var` and `es` are then null.
      - name: fitted_to
        data_type: date
        description: '{{ doc("fitted_to") }}'
