models:
  - name: score_means
    description: >-
      One row for each measure, method, sample, level, span and institution: the rankings over a
      quarter, an event or the whole study.
    data_tests:
      - unique_key:
          name: score_means_key
          arguments:
            columns: [measure, method, sample, level, span_kind, span, entity_id]
            nullable: [level]
      - finite
    columns:
      - name: measure
        description: The measure, as in `entity_scores`.
      - name: method
        description: '{{ doc("method") }}'
      - name: sample
        description: '{{ doc("sample") }}'
      - name: level
        description: The tail probability, such as 0.05. Null where the figure has none.
      - name: span_kind
        description: '{{ doc("span_kind") }}'
      - name: span
        description: '{{ doc("span") }}'
      - name: entity_id
        description: '{{ doc("entity_id") }}'
      - name: n
        description: '{{ doc("n") }}'
      - name: value
        description: The mean of its dated values.
      - name: rank
        description: '{{ doc("rank") }}'
