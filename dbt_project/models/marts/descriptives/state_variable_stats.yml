models:
  - name: state_variable_stats
    description: >-
      One row for each state variable, as transformed: moments and tests over the whole study.
    data_tests:
      - unique_key:
          name: state_variable_stats_key
          arguments:
            columns: [variable]
      - finite
      - rules:
          name: state_variable_stats_rules
          arguments:
            hold:
              - median between min and max
              - excess_kurtosis >= skewness * skewness - 2.000001
              - adf_p between 0 and 1
    columns:
      - name: variable
        description: '{{ doc("variable") }}'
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
