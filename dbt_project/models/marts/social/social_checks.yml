models:
  - name: social_checks
    description: One row for each posterior-predictive check of each social model.
    data_tests:
      - unique_key:
          name: social_checks_key
          arguments:
            columns: [network, level, model, statistic]
            nullable: [level]
      - finite
      - rules:
          name: social_checks_rules
          arguments:
            hold:
              - lower_95 <= upper_95
              - p_value between 0 and 1
    columns:
      - name: network
        description: '{{ doc("network") }}'
      - name: level
        description: '{{ doc("network_level") }}'
      - name: model
        description: '{{ doc("social_model") }}'
      - name: statistic
        description: '{{ doc("social_statistic") }}'
      - name: observed
        description: The statistic of the real network.
      - name: predicted_mean
        description: Its mean over the networks simulated from the model.
      - name: lower_95
        description: Its 2.5% quantile over them.
      - name: upper_95
        description: Its 97.5% quantile over them.
      - name: p_value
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
