models:
  - name: forward_delta_covar
    description: >-
      One row for each institution, quarter, horizon, level, method and sample: the contribution
      that its earlier traits predict. The regression pools all quarters, so this is no
      out-of-sample forecast.
    data_tests:
      - sound:
          name: forward_delta_covar_is_sound
          arguments:
            key: [entity_id, quarter, horizon, level, method, sample]
            rules:
              - horizon in (1, 4, 8)
    columns:
      - name: entity_id
        data_type: varchar
        description: '{{ doc("entity_id") }}'
      - name: quarter
        data_type: date
        description: The first day of the quarter that is predicted.
      - name: horizon
        data_type: bigint
        description: '{{ doc("horizon") }}'
      - name: level
        data_type: double
        description: '{{ doc("level") }}'
      - name: method
        data_type: varchar
        description: '{{ doc("method") }}'
      - name: sample
        data_type: varchar
        description: '{{ doc("sample") }}'
      - name: forward_delta_covar
        data_type: double
        description: The fitted mean contribution, from what was known `horizon` quarters earlier.
      - name: realised_delta_covar
        data_type: double
        description: The quarter's mean contribution, once there is one.
