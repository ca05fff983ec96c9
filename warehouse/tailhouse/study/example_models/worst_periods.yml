models:
  - name: worst_periods
    description: One row for each entity, with its worst period.
    columns:
      - name: entity_id
        description: The entity.
        data_tests: [unique, not_null]
      - name: date
        description: The end of that period.
      - name: worst_return
        description: Its return then.
