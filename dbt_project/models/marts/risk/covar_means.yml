models:
  - name: covar_means
    description: >-
      One row for each pair, span, level, method and sample: the means of `covar` over a quarter, an
      event or the whole study.
    data_tests:
      - sound:
          name: covar_means_is_sound
          arguments:
            key: [source_id, target_id, span_kind, span, level, method, sample]
            rules:
              - n <= end_date - start_date + 1
    columns:
      - name: source_id
        data_type: varchar
        description: '{{ doc("source_id") }}'
      - name: target_id
        data_type: varchar
        description: '{{ doc("target_id") }}'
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
      - name: covar
        data_type: double
        description: The mean CoVaR.
      - name: delta_covar
        data_type: double
        description: The mean ΔCoVaR.
      - name: source_level
        data_type: double
        description: '{{ doc("source_level") }}'
