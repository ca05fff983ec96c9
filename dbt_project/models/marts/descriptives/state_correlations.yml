models:
  - name: state_correlations
    description: One row for each ordered pair of state variables.
    data_tests:
      - sound:
          name: state_correlations_is_sound
          arguments:
            key: [variable, other_variable]
            rules:
              - abs(correlation) <= 1 + 1e-12
    columns:
      - name: variable
        data_type: varchar
        description: '{{ doc("variable") }}'
      - name: other_variable
        data_type: varchar
        description: The second variable's name.
      - name: n
        data_type: bigint
        description: The dates that have both.
      - name: correlation
        data_type: double
        description: Pearson's correlation of the transformed values. Null if either never varies.
