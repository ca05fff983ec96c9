models:
  - name: return_stats
    description: "One row for each entity's returns: moments and tests over the whole study."
    data_tests: [finite]
    columns: &of_entities
      - {name: entity_id, description: '{{ doc("entity_id") }}'}
      - &n {name: n, description: '{{ doc("n") }}'}
      - &mean {name: mean, description: '{{ doc("mean") }}'}
      - &median {name: median, description: '{{ doc("median") }}'}
      - &sd {name: sd, description: '{{ doc("sd") }}'}
      - &min {name: min, description: '{{ doc("min") }}'}
      - &max {name: max, description: '{{ doc("max") }}'}
      - &skewness {name: skewness, description: '{{ doc("skewness") }}'}
      - &excess_kurtosis {name: excess_kurtosis, description: '{{ doc("excess_kurtosis") }}'}
      - &jarque_bera {name: jarque_bera, description: '{{ doc("jarque_bera") }}'}
      - &jarque_bera_p {name: jarque_bera_p, description: '{{ doc("jarque_bera_p") }}'}
      - &adf {name: adf, description: '{{ doc("adf") }}'}
      - &adf_p {name: adf_p, description: '{{ doc("adf_p") }}'}

  - name: cds_stats
    description: >-
      One row for each entity's CDS spreads, as quoted, in basis points: moments and tests over the
      whole study.
    data_tests: [finite]
    columns: *of_entities

  - name: state_variable_stats
    description: >-
      One row for each state variable, as transformed: moments and tests over the whole study.
    data_tests: [finite]
    columns:
      [{name: variable, description: '{{ doc("variable") }}'}, *n, *mean, *median, *sd, *min, *max,
       *skewness, *excess_kurtosis, *jarque_bera, *jarque_bera_p, *adf, *adf_p]
