models:
  - name: autocorrelations
    description: One row for each entity's prices or returns, and each lag from 1 to 20.
    data_tests:
      - unique_key:
          name: autocorrelations_key
          arguments:
            columns: [entity_id, series, lag]
      - finite
      - rules:
          name: autocorrelations_rules
          arguments:
            hold:
              - abs(autocorrelation) <= 1
    columns:
      - name: entity_id
        description: '{{ doc("entity_id") }}'
      - name: series
        description: >-
          `price` or `return`.
      - name: lag
        description: The distance, in periods.
      - name: autocorrelation
        description: The sample autocorrelation. Null if the series never varies.
