models:
  - name: returns
    description: One row for each entity and period with a return, the computed system included.
    data_tests:
      - sound:
          name: returns_is_sound
          arguments:
            key: [entity_id, date]
            rules:
              - period_return is not null
    columns:
      - name: entity_id
        data_type: varchar
        description: '{{ doc("entity_id") }}'
      - name: date
        data_type: date
        description: '{{ doc("date") }}'
      - name: period_return
        data_type: double
        description: >-
          The return since the previous period, as a fraction: log or simple, by `return_type`.
