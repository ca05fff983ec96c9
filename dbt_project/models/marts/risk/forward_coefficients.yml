models:
  - name: forward_coefficients
    description: One row for each term of the pooled regressions behind `forward_delta_covar`.
    data_tests:
      - sound:
          name: forward_coefficients_is_sound
          arguments:
            key: [horizon, level, method, sample, term]
            rules:
              - p_value between 0 and 1
              - r2 <= 1
    columns:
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
      - name: term
        data_type: varchar
        description: >-
          `intercept`, `delta_covar`, `var`, `log_size`, `leverage`, or `state:` and a variable. A
          term that is absent, constant or redundant has no row.
      - name: estimate
        data_type: double
        description: The OLS coefficient.
      - name: std_error
        data_type: double
        description: Its standard error, clustered by entity.
      - name: p_value
        data_type: double
        description: >-
          The two-sided p-value, with one degree of freedom fewer than there are entities.
      - name: r2
        data_type: double
        description: The R² of the whole regression.
      - name: n
        data_type: bigint
        description: The entity-quarters in the regression.
