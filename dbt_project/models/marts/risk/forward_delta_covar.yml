models:
  - name: forward_delta_covar
    description: >-
      One row for each institution, quarter, horizon, level, method and sample: the contribution
      that its earlier traits predict. The regression pools all quarters, so this is no
      out-of-sample forecast.
    data_tests:
      - unique_key:
          name: forward_delta_covar_key
          arguments:
            columns: [entity_id, quarter, horizon, level, method, sample]
      - finite
      - rules:
          name: forward_delta_covar_rules
          arguments:
            hold:
              - horizon in (1, 4, 8)
    columns:
      - name: entity_id
        description: '{{ doc("entity_id") }}'
      - name: quarter
        description: The first day of the quarter that is predicted.
      - name: horizon
        description: '{{ doc("horizon") }}'
      - name: level
        description: '{{ doc("level") }}'
      - name: method
        description: '{{ doc("method") }}'
      - name: sample
        description: '{{ doc("sample") }}'
      - name: forward_delta_covar
        description: The fitted mean contribution, from what was known `horizon` quarters earlier.
      - name: realised_delta_covar
        description: The quarter's mean contribution, once there is one.
