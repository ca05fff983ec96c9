models:
  - name: social_effects
    description: >-
      One row for each node of each social model: what it sends and receives beyond the other terms.
    data_tests:
      - sound:
          name: social_effects_is_sound
          arguments:
            key: [network, level, model, entity_id]
            nullable: [level]
            rules:
              - sender_effect + receiver_effect is not null
              - least(sender_sd, receiver_sd) > 0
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
      - name: entity_id
        data_type: varchar
        description: '{{ doc("entity_id") }}'
      - name: sender_effect
        data_type: double
        description: The posterior mean of a_i, in the units of the weights.
      - name: sender_sd
        data_type: double
        description: The posterior standard deviation of a_i.
      - name: receiver_effect
        data_type: double
        description: The posterior mean of b_i, in the units of the weights.
      - name: receiver_sd
        data_type: double
        description: The posterior standard deviation of b_i.
