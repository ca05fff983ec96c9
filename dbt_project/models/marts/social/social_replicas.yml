models:
  - name: social_replicas
    description: >-
      One row for each statistic of each network simulated from a social model: the histograms
      behind `social_checks`.
    data_tests:
      - sound:
          name: social_replicas_is_sound
          arguments:
            key: [network, level, model, statistic, replica]
            nullable: [level]
            rules:
              - predicted + observed is not null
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
      - name: replica
        data_type: bigint
        description: The number of the simulated network, from 1.
      - name: predicted
        data_type: double
        description: The statistic of the simulated network.
      - name: observed
        data_type: double
        description: The statistic of the real network.
