models:
  - name: covar_means
    description: >-
      One row for each pair, span, level, method and sample: the means of `covar` over a quarter, an
      event or the whole study.
    data_tests:
      - unique_key:
          name: covar_means_key
          arguments:
            columns: [source_id, target_id, span_kind, span, level, method, sample]
      - finite
      - rules:
          name: covar_means_rules
          arguments:
            hold:
              - n <= end_date - start_date + 1
    columns:
      - name: source_id
        description: '{{ doc("source_id") }}'
      - name: target_id
        description: '{{ doc("target_id") }}'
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
      - name: covar
        description: The mean CoVaR.
      - name: delta_covar
        description: The mean ΔCoVaR.
      - name: source_level
        description: '{{ doc("source_level") }}'
