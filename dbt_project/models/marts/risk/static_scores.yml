models:
  - name: static_scores
    description: >-
      One row for each measure, method, level and institution: the rankings by `covar_static`.
    data_tests:
      - unique_key:
          name: static_scores_key
          arguments:
            columns: [measure, method, level, entity_id]
      - finite
    columns:
      - name: measure
        description: >-
          `var`; the contribution's `covar` or `delta_covar`; or `exposure_delta_covar`.
      - name: method
        description: '{{ doc("method") }}'
      - name: level
        description: '{{ doc("level") }}'
      - name: entity_id
        description: '{{ doc("entity_id") }}'
      - name: value
        description: The figure, as a return.
      - name: rank
        description: '{{ doc("rank") }}'
