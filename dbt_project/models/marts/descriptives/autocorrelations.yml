models:
  - name: autocorrelations
    description: One row for each entity's prices or returns, and each lag from 1 to 20.
    data_tests:
      - sound:
          name: autocorrelations_is_sound
          arguments:
            key: [entity_id, series, lag]
            rules:
              - abs(autocorrelation) <= 1
    columns:
      - name: entity_id
        data_type: varchar
        description: '{{ doc("entity_id") }}'
      - name: series
        data_type: varchar
        description: >-
          `price` or `return`.
      - name: lag
        data_type: integer
        description: The distance, in periods.
      - name: autocorrelation
        data_type: double
        description: The sample autocorrelation. Null if the series never varies.
