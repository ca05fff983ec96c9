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
        data_type: varchar
        description: >-
          `var`; the contribution's `covar` or `delta_covar`; or `exposure_delta_covar`.
      - name: method
        data_type: varchar
        description: '{{ doc("method") }}'
      - name: level
        data_type: double
        description: '{{ doc("level") }}'
      - name: entity_id
        data_type: varchar
        description: '{{ doc("entity_id") }}'
      - name: value
        data_type: double
        description: The figure, as a return.
      - name: rank
        data_type: bigint
        description: '{{ doc("rank") }}'
