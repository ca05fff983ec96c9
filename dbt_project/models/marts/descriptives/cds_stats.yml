models:
  - name: cds_stats
    description: >-
      One row for each entity's CDS spreads, as quoted, in basis points: moments and tests over the
      whole study.
    data_tests:
      - unique_key:
          name: cds_stats_key
          arguments:
            columns: [entity_id]
      - finite
      - rules:
          name: cds_stats_rules
          arguments:
            hold:
              - median between min and max
              - excess_kurtosis >= skewness * skewness - 2.000001
              - adf_p between 0 and 1
    columns:
      - name: entity_id
        description: '{{ doc("entity_id") }}'
      - name: n
        description: '{{ doc("n") }}'
      - name: mean
        description: '{{ doc("mean") }}'
      - name: median
        description: '{{ doc("median") }}'
      - name: sd
        description: '{{ doc("sd") }}'
      - name: min
        description: '{{ doc("min") }}'
      - name: max
        description: '{{ doc("max") }}'
      - name: skewness
        description: '{{ doc("skewness") }}'
      - name: excess_kurtosis
        description: '{{ doc("excess_kurtosis") }}'
      - name: jarque_bera
        description: '{{ doc("jarque_bera") }}'
      - name: jarque_bera_p
        description: '{{ doc("jarque_bera_p") }}'
      - name: adf
        description: '{{ doc("adf") }}'
      - name: adf_p
        description: '{{ doc("adf_p") }}'
