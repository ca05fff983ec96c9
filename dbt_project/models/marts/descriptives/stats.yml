models:
  - name: return_stats
    description: "One row for each entity's returns: moments and tests over the whole study."
    data_tests:
      - sound:
          name: return_stats_is_sound
    columns: &of_entities
      - {name: entity_id, data_type: varchar, description: '{{ doc("entity_id") }}'}
      - &n {name: n, data_type: bigint, description: '{{ doc("n") }}'}
      - &mean {name: mean, data_type: double, description: '{{ doc("mean") }}'}
      - &median {name: median, data_type: double, description: '{{ doc("median") }}'}
      - &sd {name: sd, data_type: double, description: '{{ doc("sd") }}'}
      - &min {name: min, data_type: double, description: '{{ doc("min") }}'}
      - &max {name: max, data_type: double, description: '{{ doc("max") }}'}
      - &skewness {name: skewness, data_type: double, description: '{{ doc("skewness") }}'}
      - &excess_kurtosis {name: excess_kurtosis, data_type: double, description: '{{ doc("excess_kurtosis") }}'}
      - &jarque_bera {name: jarque_bera, data_type: double, description: '{{ doc("jarque_bera") }}'}
      - &jarque_bera_p {name: jarque_bera_p, data_type: double, description: '{{ doc("jarque_bera_p") }}'}
      - &adf {name: adf, data_type: double, description: '{{ doc("adf") }}'}
      - &adf_p {name: adf_p, data_type: double, description: '{{ doc("adf_p") }}'}

  - name: cds_stats
    description: >-
      One row for each entity's CDS spreads, as quoted, in basis points: moments and tests over the
      whole study.
    data_tests:
      - sound:
          name: cds_stats_is_sound
    columns: *of_entities

  - name: state_variable_stats
    description: >-
      One row for each state variable, as transformed: moments and tests over the whole study.
    data_tests:
      - sound:
          name: state_variable_stats_is_sound
    columns:
      [{name: variable, data_type: varchar, description: '{{ doc("variable") }}'}, *n, *mean, *median,
       *sd, *min, *max, *skewness, *excess_kurtosis, *jarque_bera, *jarque_bera_p, *adf, *adf_p]
