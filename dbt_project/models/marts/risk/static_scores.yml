models:
  - name: static_scores
    description: >-
      One row for each measure, method, level and institution: the rankings by `covar_static`.
    data_tests:
      - sound:
          name: static_scores_is_sound
          arguments:
            key: [measure, method, level, entity_id]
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
      - name: fitted_to
        data_type: date
        description: '{{ doc("fitted_to") }}'
