models:
  - name: social_positions
    description: >-
      One row for each node and latent dimension of each `ame` model. One node's sender position
      times another's receiver position, summed over dimensions, is the latent part of that edge.
    data_tests:
      - sound:
          name: social_positions_is_sound
          arguments:
            key: [network, level, model, entity_id, dimension]
            nullable: [level]
            rules:
              - sender_position + receiver_position is not null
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
      - name: dimension
        data_type: bigint
        description: From 1, the strongest, to `social.rank`.
      - name: sender_position
        data_type: double
        description: >-
          u_i, from the singular value decomposition of the posterior mean of UV′. The largest in
          each dimension is positive.
      - name: receiver_position
        data_type: double
        description: v_i, from the same decomposition.
