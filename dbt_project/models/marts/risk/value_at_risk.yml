models:
  - name: value_at_risk
    description: >-
      One row for each entity, date, level, method and sample: the entity's own tail risk.
    data_tests:
      - unique_key:
          name: value_at_risk_key
          arguments:
            columns: [entity_id, date, level, method, sample]
      - finite
      - rules:
          name: value_at_risk_rules
          arguments:
            hold:
              - var is not null
              - es <= var
              - level > 0 and level < 0.5
    columns:
      - name: entity_id
        description: '{{ doc("entity_id") }}'
      - name: date
        description: '{{ doc("date") }}'
      - name: level
        description: '{{ doc("level") }}'
      - name: method
        description: '{{ doc("method") }}'
      - name: sample
        description: '{{ doc("sample") }}'
      - name: var
        description: >-
          Value at risk: the level's quantile of the return, so a loss is negative.
      - name: es
        description: >-
          Expected shortfall: the mean return beyond VaR. Null where the tail has too few dates.
      - name: is_valid
        description: False where the Cornish-Fisher expansion is not a quantile.
