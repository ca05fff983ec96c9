models:
  - name: forward_coefficients
    description: One row for each term of the pooled regressions behind `forward_delta_covar`.
    data_tests:
      - unique_key:
          name: forward_coefficients_key
          arguments:
            columns: [horizon, level, method, sample, term]
      - finite
      - rules:
          name: forward_coefficients_rules
          arguments:
            hold:
              - p_value between 0 and 1
              - r2 <= 1
    columns:
      - name: horizon
        description: '{{ doc("horizon") }}'
      - name: level
        description: '{{ doc("level") }}'
      - name: method
        description: '{{ doc("method") }}'
      - name: sample
        description: '{{ doc("sample") }}'
      - name: term
        description: >-
          `intercept`, `delta_covar`, `var`, `log_size`, `leverage`, or `state:` and a variable. A
          term that is absent, constant or redundant has no row.
      - name: estimate
        description: The OLS coefficient.
      - name: std_error
        description: Its standard error, clustered by entity.
      - name: p_value
        description: >-
          The two-sided p-value, with one degree of freedom fewer than there are entities.
      - name: r2
        description: The R² of the whole regression.
      - name: n
        description: The entity-quarters in the regression.
