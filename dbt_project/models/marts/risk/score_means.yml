models:
  - name: score_means
    description: >-
      One row for each measure, method, sample, level, span and institution: the rankings over a
      quarter, an event or the whole study.
    data_tests:
      - sound:
          name: score_means_is_sound
          arguments:
            key: [measure, method, sample, level, span_kind, span, entity_id]
            nullable: [level]
    columns:
      - name: measure
        data_type: varchar
        description: The measure, as in `entity_scores`.
      - name: method
        data_type: varchar
        description: '{{ doc("method") }}'
      - name: sample
        data_type: varchar
        description: '{{ doc("sample") }}'
      - name: level
        data_type: double
        description: The tail probability, such as 0.05. Null where the figure has none.
      - name: span_kind
        data_type: varchar
        description: '{{ doc("span_kind") }}'
      - name: span
        data_type: varchar
        description: '{{ doc("span") }}'
      - name: entity_id
        data_type: varchar
        description: '{{ doc("entity_id") }}'
      - name: n
        data_type: bigint
        description: '{{ doc("n") }}'
      - name: value
        data_type: double
        description: The mean over the span's dates.
      - name: rank
        data_type: bigint
        description: '{{ doc("rank") }}'
