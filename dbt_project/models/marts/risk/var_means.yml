models:
  - name: var_means
    description: >-
      One row for each entity, span, level, method and sample: the means of the valid rows of
      `value_at_risk`.
    data_tests:
      - sound:
          name: var_means_is_sound
          arguments:
            key: [entity_id, span_kind, span, level, method, sample]
            rules:
              - es <= var + 1e-12
    columns:
      - name: entity_id
        data_type: varchar
        description: '{{ doc("entity_id") }}'
      - name: span_kind
        data_type: varchar
        description: '{{ doc("span_kind") }}'
      - name: span
        data_type: varchar
        description: '{{ doc("span") }}'
      - name: level
        data_type: double
        description: '{{ doc("level") }}'
      - name: method
        data_type: varchar
        description: '{{ doc("method") }}'
      - name: sample
        data_type: varchar
        description: '{{ doc("sample") }}'
      - name: start_date
        data_type: date
        description: '{{ doc("start_date") }}'
      - name: end_date
        data_type: date
        description: '{{ doc("end_date") }}'
      - name: n
        data_type: bigint
        description: '{{ doc("n") }}'
      - name: var
        data_type: double
        description: The mean VaR.
      - name: es
        data_type: double
        description: The mean expected shortfall.
