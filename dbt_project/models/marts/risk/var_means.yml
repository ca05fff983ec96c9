models:
  - name: var_means
    description: >-
      One row for each entity, span, level, method and sample: the means of the valid rows of
      `value_at_risk`.
    data_tests:
      - unique_key:
          name: var_means_key
          arguments:
            columns: [entity_id, span_kind, span, level, method, sample]
      - finite
      - rules:
          name: var_means_rules
          arguments:
            hold:
              - es <= var + 1e-12
    columns:
      - name: entity_id
        description: '{{ doc("entity_id") }}'
      - name: span_kind
        description: '{{ doc("span_kind") }}'
      - name: span
        description: '{{ doc("span") }}'
      - name: level
        description: '{{ doc("level") }}'
      - name: method
        description: '{{ doc("method") }}'
      - name: sample
        description: '{{ doc("sample") }}'
      - name: start_date
        description: '{{ doc("start_date") }}'
      - name: end_date
        description: '{{ doc("end_date") }}'
      - name: n
        description: '{{ doc("n") }}'
      - name: var
        description: The mean VaR.
      - name: es
        description: The mean expected shortfall.
