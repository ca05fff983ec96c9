models:
  - name: social_checks
    description: One row for each posterior-predictive check of each social model.
    data_tests:
      - sound:
          name: social_checks_is_sound
          arguments:
            key: [network, level, model, statistic]
            nullable: [level]
            rules:
              - lower_95 <= upper_95
              - p_value between 0 and 1
    columns:
      - name: network
        data_type: varchar
        description: '{{ doc("network") }}'
      - name: level
        data_type: double
        description: '{{ doc("network_level") }}'
      - name: model
        data_type: varchar
        description: '{{ doc("social_model") }}'
      - name: statistic
        data_type: varchar
        description: '{{ doc("social_statistic") }}'
      - name: observed
        data_type: double
        description: The statistic of the real network.
      - name: predicted_mean
        data_type: double
        description: Its mean over the networks simulated from the model.
      - name: lower_95
        data_type: double
        description: Its 2.5% quantile over them.
      - name: upper_95
        data_type: double
        description: Its 97.5% quantile over them.
      - name: p_value
        data_type: double
        description: >-
          The share of them at or above the observed value. Near 0 or 1, the model misses this
          feature.

unit_tests:
  - name: p_is_the_share_of_replicas_at_or_above_the_observed
    model: social_checks
    given:
      - input: ref('social_replicas')
        format: csv
        rows: |
          replica,predicted,observed
          1,1,5
          2,2,5
          3,4,5
          4,5,5
    expect:
      rows:
        - {observed: 5, predicted_mean: 3, p_value: 0.25}
